/** What Playwright's page (Chromium), Puppeteer's (Firefox) and ours over WebDriver (WebKit) have in common. */
export interface PortablePage {
  goto(url: string): Promise<unknown>;
  /** The input and the result must be plain JSON, but for NaN and the infinities. */
  evaluate<Input, Result>(work: (input: Input) => Result, input: Input): Promise<Awaited<Result>>;
  mouse: {
    move(x: number, y: number): Promise<void>;
    down(): Promise<void>;
    up(): Promise<void>;
  };
  keyboard: {
    type(text: string): Promise<void>;
    press(key: 'Enter'): Promise<void>;
  };
  close(): Promise<void>;
}

export interface PortableBrowser {
  newPage(): Promise<PortablePage>;
  close(): Promise<void>;
}
