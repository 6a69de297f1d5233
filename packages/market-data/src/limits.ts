/** The largest input that is read. Anything above fails with `InputTooLarge`. */
export const limits = {
  /** Bytes in a file, or on standard input. */
  fileBytes: 1_000_000_000,
  /** Bytes of JSON, JSON Lines, xls, HTML or XML, which take several times their size once parsed. */
  jsonBytes: 250_000_000,
  /** Bytes in a workbook or a Parquet, zip or gzip file once unpacked. */
  unpackedBytes: 500_000_000,
  /** Cells in a workbook, Parquet or JSON, counting the empty ones between those in use. */
  parsedCells: 50_000_000,
  /** Cells with a value in a workbook, each of which takes up to 150 bytes while it is read. */
  workbookValues: 20_000_000,
  /** Cells in a text table. */
  cells: 200_000_000,
  rows: 20_000_000,
  columns: 100_000
} as const
