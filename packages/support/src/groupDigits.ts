/** `5,030`, whatever the locale. */
export const groupDigits = (wholeNumber: number): string => String(wholeNumber).replace(/\B(?=(\d{3})+$)/g, ",")
