/** For every download of a user's file. Only our own site sets it; a host's page keeps the browser's defaults. */
export const fetchDefaults: Pick<RequestInit, 'cache'> = {};
