import { expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { parseHoldings } from "../src/holdings.js"

const read = (text) => Effect.runPromise(parseHoldings(text))
const weights = async (text) => {
  const { measure, lines } = await read(text)
  expect(measure).toBe("weight")
  return lines.map(({ name, amount }) => `${name} ${Number(amount.toFixed(9))}`).join(", ")
}

it.each([
  "IBM,0.6\nKO,0.4",
  "IBM 0.6\nKO 0.4\n",
  "IBM\t60%\nKO\t40%\n",
  "# my book\nIBM;0,6\nKO;0,4\n",
  '"","x"\n"IBM",0.6\n"KO",0.4\n',
  ",0\nIBM,0.6\nKO,0.4\n",
  ",ticker,weight\n0,IBM,0.6\n1,KO,0.4\n",
  "weight,asset\n0.6,IBM\n0.4,KO\n",
  "sep=;\nAktie;Gewicht;\nIBM;0,600;\nKO;0,400;\nSumme;1,000;\n",
  "Portfolio weights,\n,\nasset,weight,Remarks\nIBM,0.6,checked\nKO,0.4,\n",
  "Share,Weight\nIBM,60\nKO,40\n,100\n",
  "Ticker,Weight (%)\nIBM,0.6\nKO,0.4\n",
  "#,Name,Sector,Symbol,Benchmark weight,Weight\n1,Intl Business,Tech,IBM,0.1,0.6\n2,Coca-Cola,Food,KO,0.9,0.4\n",
  "Symbol,Quantity,Share price,Gain %,% of Account\nIBM,10,120.5,3.1%,60.00%\nKO,20,40.1,-2%,40.00%\nAccount Total,,,,100%\n",
  'A Fund\nHoldings as of,"Jul 14, 2023"\nShares Outstanding,"1,000"\n\nTicker,Name,Market Value,Weight (%),Shares\n' +
    'IBM,"Intl, Inc","600,000.00",60.00,"6,000"\nKO,Coke,"400,000.00",40.00,"4,000"\n-,Total,"1,000,000.00",100.00,\n\n"Subject to change."\n',
  "Ticker,Weight,Value\nIBM,0.6,600\nKO,0.4,400\nTotal,,1000\n",
  "IBM,KO\n0.6,0.4\n",
  "Date,IBM,KO\n2024-01-31,0.6,0.4\n",
  ",IBM,KO\n0,0.6,0.4\n",
  ",IBM,KO\nWeight (%),60,40\n",
  '[{"symbol":"IBM","weight":0.6},{"symbol":"KO","weight":0.4}]'
])("reads the weights in %j", async (text) => {
  expect(await weights(text)).toBe("IBM 0.6, KO 0.4")
})

it.each([
  ["IBM,0.6\n7203,0.4\n", "IBM 0.6, 7203 0.4"],
  ["7203,0.6\n6758,0.4\n", "7203 0.6, 6758 0.4"],
  ["Code,Weight\n0005,60\n0700,40\n", "0005 0.6, 0700 0.4"],
  ["Ticker,Weight\nNA,0.5\nSUM,0.5\n", "NA 0.5, SUM 0.5"],
  ["W,KO\n0.6,0.4\n", "W 0.6, KO 0.4"],
  ["Ticker,Weight %\nIBM,130\nKO,(30)\n", "IBM 1.3, KO -0.3"],
  ["IBM,1\nKO,-1\n", "IBM 1, KO -1"],
  ["Coca Cola 0.6\nIBM 0.4\n", "Coca Cola 0.6, IBM 0.4"]
])("keeps the names and signs in %j", async (text, expected) => {
  expect(await weights(text)).toBe(expected)
})

it.each([
  ["Symbol,Shares\nIBM,60\nKO,40\n", "shares"],
  ["Symbol,Qty,Price,Gain %\nIBM,1,120.5,60%\nKO,2,40.1,40%\n", "shares"],
  [",IBM,KO\nShares,60,40\n", "shares"],
  ["Symbol,Market Value\nIBM,6000.5\nKO,4000\n", "value"]
])("takes nothing else for weights in %j", async (text, measure) => {
  expect((await read(text)).measure).toBe(measure)
})

it.each([
  ["IBM,150\nKO,40\n", "numbers of shares"],
  ["IBM,3\nKO,2\n", "numbers of shares"],
  ["IBM,abc\nKO,1\n", '"IBM,abc" at line 1'],
  ["asset,weight\nIBM,0.6\nKO,\n", '"KO" at line 3'],
  ["asset,weight\nIBM,0,6\nKO,0,4\n", '"IBM,0,6"'],
  ["IBM,0,6\nKO,0,4\n", "could be the weights"],
  ["asset,Old weight,New weight\nIBM,0.6,0.5\nKO,0.4,0.5\n", "could be the weights"],
  ["Ticker,Close\nIBM,0.6\nKO,0.4\n", "no weight"],
  ["asset,weight\nIBM,0.6\n,0.4\n", "has no name"],
  ["Ticker;Stück\nIBM;100\nKO;1.200\n", '"1.200" at line 3 may have'],
  ["", "no row"]
])("refuses %j", async (text, reason) => {
  await expect(read(text)).rejects.toThrow(reason)
})

it.each([
  ["Symbol,Side,Quantity\nIBM,Long,10\nKO,Short,20\n", "shares", "IBM 10, KO -20"],
  ["Symbol,L/S,Qty\nIBM,L,10\nKO,S,-20\n", "shares", "IBM 10, KO -20"],
  ["Account Number,Symbol,Quantity\n123,IBM,10\n123,KO,(20)\n", "shares", "IBM 10, KO -20"],
  ['Symbol,Book Value,Position Value\nIBM,900,"$1,200.50"\nKO,700,$800\n', "value", "IBM 1200.5, KO 800"],
  [
    'Symbol,Qty,Price,Market Value\nIBM,10,$120,"$1,200"\nKO,20,$40,$800\nCash & Cash Investments,--,--,$500\nAccount Total,--,--,"$2,500"\n',
    "shares",
    "IBM 10 worth 1200, KO 20 worth 800, Cash & Cash Investments 0 worth 500 as cash"
  ],
  ["Symbol;Stück;Kurswert\nIBM;1.000;120.000,50\nKO;20;800,00\n", "shares", "IBM 1000 worth 120000.5, KO 20 worth 800"],
  ["Symbol,Amount,Closing,Value in EUR\nIBM,10,120,1100\n", "shares", "IBM 10 worth 1100"],
  ["Symbol,Qty,Value\nIBM,10,\nKO,20,\nCash,--,500\n", "shares", "IBM 10, KO 20, Cash 0 worth 500 as cash"],
  ["Symbol,Amount\nIBM,1200\n", "value", "IBM 1200"],
  // Percentages of each account, of each side, without a sign, and missing.
  ...[
    ["100%", "100%", 20, 800],
    ["100%", "-100%", -20, -800],
    ["60%", "40%", -20, -800],
    ["100%", "N/A", -20, -800]
  ].map(([first, second, shares, value]) => [
    `Symbol,Qty,Value,% of Account\nIBM,10,1200,${first}\nKO,${shares},${value},${second}\n`,
    "shares",
    `IBM 10 worth 1200, KO ${shares} worth ${value}`
  ]),
  ["Symbol,Qty,Value,Weight\nIBM,10,1200,30%\nKO,20,800,20%\n", "weight", "IBM 0.3 worth 1200, KO 0.2 worth 800"],
  [
    "Name,Symbol,Shares\nIntl,IBM,10\nFEDERAL MONEY MARKET,VMFXX,500\n\nTrade Date,Symbol,Shares\n2024-01-05,IBM,3\n",
    "shares",
    "IBM 10, VMFXX 500 as cash"
  ],
  [
    "Positions,Header,Detail,Symbol,Quantity\nPositions,Data,Summary,IBM,10\nPositions,Data,Lot,IBM,10\nPositions,Total,,,\n",
    "shares",
    "IBM 10"
  ],
  [
    "Symbol,Qty,Value\nIBM,10,1200\nKO,20,800\nTotal cash,,500\n",
    "shares",
    "IBM 10 worth 1200, KO 20 worth 800, Total cash 0 worth 500 as cash"
  ],
  ["Symbol,Value\nIBM,1200\nCash,500\nTotal cash,500\n", "value", "IBM 1200, Cash 500 as cash"]
])("reads a broker's lines in %j", async (text, measure, expected) => {
  const holdings = await read(text)
  const shown = holdings.lines.map(
    ({ name, amount, value, mayBeCash }) =>
      `${name} ${amount}${value ? ` worth ${value}` : ""}${mayBeCash ? " as cash" : ""}`
  )
  expect([holdings.measure, shown.join(", ")]).toEqual([measure, expected])
})

it("refuses separate columns of long and short shares", async () => {
  await expect(read("Symbol,Long Quantity,Short Quantity\nIBM,10,0\nKO,0,20\n")).rejects.toThrow("could be the amounts")
})

it.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")]
])("reads a list of weights in %s", async (_, encode) => {
  const { lines } = await read(encode("# mine\r\nNestlé=60%\r\n7203=0.4\r\n"))
  expect(lines.map(({ name, amount }) => [name, amount])).toEqual([
    ["Nestlé", 0.6],
    ["7203", 0.4]
  ])
})
