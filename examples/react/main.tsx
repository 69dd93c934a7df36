import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import 'skiagram/react';

function App() {
  const [status, setStatus] = useState('Loading');
  return (
    <>
      <drr-viewer src="ct.zip" view="PA" ondrr-render={({ detail }) => setStatus(`${detail.geometry.width} pixels`)} />
      <output>{status}</output>
    </>
  );
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
