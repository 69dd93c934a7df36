#!/usr/bin/env node
import { constants } from 'node:os';
import { version } from '../../package.json';
import { parseCommand, UsageError } from './arguments.js';
import { commandHelp, overview } from './help.js';
import { info } from './info.js';
import { INFO, RENDER, VIEW } from './options.js';
import { REGISTER } from './register-options.js';
import { render } from './render.js';
import { print, printFailure } from './terminal.js';
import { view } from './view.js';

const asksForHelp = (word: string): boolean => word === '--help' || word === '-h';

async function main([name, ...words]: string[]): Promise<void> {
  if (name === '--version' || name === '-v') return print(version);
  if (name === 'help' && words.length) return main([words[0], '--help']);
  if (name === 'help' || asksForHelp(name)) return print(...overview());
  const command = [VIEW, INFO, RENDER, REGISTER].find((each) => each.name === name);
  if (!command) {
    throw new UsageError(
      `${name ? `"${name}" is not a command` : 'A command is needed'}: use view, info, render or register.`,
    );
  }
  if (words.some(asksForHelp)) return print(...commandHelp(command));
  if (command === VIEW) return view(parseCommand(VIEW, words));
  if (command === INFO) return info(parseCommand(INFO, words));
  if (command === REGISTER) return (await import('./register.js')).registerCommand(parseCommand(REGISTER, words));
  return render(parseCommand(RENDER, words));
}

// A signal would otherwise end the process without its `exit` listeners, which remove unfinished files.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || fail(error));

function fail(error: unknown): never {
  printFailure(error);
  process.exit(error instanceof UsageError ? 2 : 1);
}

process.on('uncaughtException', fail);
main(process.argv.slice(2)).catch(fail);
