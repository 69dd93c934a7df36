import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import 'skiagram/element';

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'drr-viewer': { src?: string; view?: string; 'ondrr-render'?: () => void };
    }
  }
}

function App() {
  const [status, setStatus] = useState('Loading');
  return (
    <>
      <drr-viewer src="ct.zip" view="PA" ondrr-render={() => setStatus('Ready')} />
      <output>{status}</output>
    </>
  );
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
