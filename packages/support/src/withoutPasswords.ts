const IN_AUTHORITY = /(\w:\/\/[^\s:/]*:).*@/s
const IN_QUERY = /([?&]\w*password=).*/is
const IN_KEYWORDS = /((?:^|\s)\w*password\s*=).*/is

/**
 * Masks the password in one argument that is a database's URL or connection string. Where a password ends is not
 * certain unless it was escaped, so all that might belong to it goes.
 */
export const withoutPasswords = (argument: string): string =>
  [IN_QUERY, IN_KEYWORDS]
    .reduce((text, pattern) => text.replace(pattern, "$1***"), argument)
    .replace(IN_AUTHORITY, "$1***@")
