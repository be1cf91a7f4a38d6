// Plain JavaScript: the build's scripts share it with the command.

/** The `basePath` of next.config.js, with its slash plain, escaped or percent-encoded. */
const PLACEHOLDER = /(\\*\/|%2F)__BASE__/g;

/**
 * @param {string} text A built file.
 * @param {string} base '' or `/cache`.
 */
export const fillBasePath = (text, base) => text.replace(PLACEHOLDER, (_, slash) => base.replaceAll('/', slash));
