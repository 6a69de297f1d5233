import { assert, describe, it } from "@effect/vitest"
import { assertClose, assertCloses, bars, file, grouped, market, otherBars, read, returns, tags } from "./market.js"

const ohlc = (bar, separator = ",") => [bar.open, bar.high, bar.low, bar.close].join(separator)
const comma = (value) => String(value).replace(".", ",")
const other = (bar) => otherBars[bar.i]
const newestFirst = bars.toReversed()
const plain = (bar) => `${bar.iso},${bar.close}`

/** Name, text, the column that must be read, and any options. */
const dated = [
  [
    "Polish headers",
    file("Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen", (b) => `${b.iso},${ohlc(b)},${b.volume}`),
    "Zamkniecie"
  ],
  [
    "German headers",
    file(
      "Datum;Erster;Hoch;Tief;Schlusskurs;Stuecke;Volumen",
      (b) => `${b.d}.${b.m}.${b.y};${ohlc(b, ";").replaceAll(".", ",")};;${b.volume}`,
      newestFirst
    ),
    "Schlusskurs"
  ],
  [
    "Italian headers",
    file("DATA;CHIUSURA;APERTURA", (b) => `${b.d}/${b.m}/${b.y};${comma(b.close)};${comma(b.open)}`),
    "CHIUSURA"
  ],
  [
    "headers in an unknown language",
    file(
      "Nap,Záró,Nyitó,Legmagasabb,Legalacsonyabb",
      (b) => `${b.iso},${b.close},${b.open},${b.high},${b.low}`,
      newestFirst
    ),
    "Záró"
  ],
  ["one-letter headers", file("t,o,h,l,c,v", (b) => `${b.ms / 1000},${ohlc(b)},${b.volume}`), "c"],
  [
    "a ticker, a period and packed dates and times",
    file(
      "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>",
      (b) => `X.US,D,${b.y}${b.m}${b.d},000000,${ohlc(b)},${b.volume},0`
    ),
    "<CLOSE>"
  ],
  [
    "a block of settings above the header",
    file(
      [
        "Security,X Index",
        "Start Date,11/18/2019",
        "End Date,2/7/2020",
        "Period,D",
        "Currency,USD",
        ",",
        "Date,PX_LAST"
      ],
      (b) => `${Number(b.m)}/${Number(b.d)}/${b.y},${b.close}`,
      newestFirst
    ),
    "PX_LAST"
  ],
  [
    "tickers above field names",
    file(
      [",A Index,B Index", ",Last Price,Last Price", "Dates,PX_LAST,PX_LAST"],
      (b) => `${b.iso},${other(b).close},${b.close}`
    ),
    "B Index",
    { column: "b index" }
  ],
  [
    "tables side by side with their own dates",
    file(
      ["A Index,,,B Index,", "Date,PX_LAST,,Date,PX_LAST"],
      (b) => `${market({ first: "2015-01-05" })[b.i].iso},${other(b).close},,${b.iso},${b.close}`
    ),
    "B Index",
    { column: "B Index" }
  ],
  [
    "statistics above the table",
    file(
      [
        "X History",
        "Interval: Daily",
        "",
        "Price,Volume,%Volume",
        "1500,200,12%",
        "1600,300,18%",
        "",
        "Exchange Date,Close,Net,%Chg,Open,Low,High"
      ],
      (b) => `${b.d}-${b.mon}-${b.y},"${grouped(b.close, ",", ".")}",+1.5,-0.2%,${b.open},${b.low},${b.high}`,
      newestFirst
    ),
    "Close"
  ],
  [
    "rows of metadata below the header, and flags",
    `${file(['"";AB.CD;AB.CD_FLAGS', '"";A rate;', "Dezimalstellen;4;", "Einheit;USD;", "Stand vom;07.02.2020 15:58:03 Uhr;"], (b) => `${b.iso};${comma(b.close)};`)}"";Bemerkung: keine;\n`,
    "AB.CD"
  ],
  [
    "a date in words beside one in digits",
    file('"DATE","TIME PERIOD","A rate (EXR.D)"', (b) => `"${b.iso}","${b.d} ${b.mon} ${b.y}","${b.close}"`),
    "A rate (EXR.D)"
  ],
  [
    "statistical records",
    file(
      "KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,TITLE,UNIT_MULT",
      (b) => `EXR.D,D,${b.iso},${b.close},A,4,"A rate, daily",0`
    ),
    "OBS_VALUE"
  ],
  [
    "sections above the table",
    file(
      ['"CubeId";"rates"', '"PublishingDate";"2020-02-08 14:30"', "", '"Date";"D0";"Value"'],
      (b) => `"${b.iso}";"EUR1";"${b.close}"`
    ),
    "Value"
  ],
  [
    "two-digit years after named months",
    file("DATE,XUDL", (b) => `${b.d} ${b.mon} ${b.y.slice(2)},${b.close}`, newestFirst),
    "XUDL"
  ],
  [
    "many kinds of price",
    file(
      "Symbol,Series,Date,Prev Close,Open Price,High Price,Low Price,Last Price,Close Price,Average Price,No. of Trades",
      (b) =>
        `X,EQ,${b.d}-${b.mon}-${b.y},${b.open},${b.open},${b.high},${b.low},${b.open},${b.close},${b.low},${b.volume}`
    ),
    "Close Price"
  ],
  [
    "an adjusted close after a prefix",
    file(
      '"Index","X.Open","X.High","X.Low","X.Close","X.Volume","X.Adjusted"',
      (b) => `${b.iso},${ohlc(other(b))},${b.volume},${b.close}`
    ),
    "X.Adjusted"
  ],
  [
    "adjusted bars",
    file(
      "date,close,high,low,open,adjClose,adjHigh,adjLow,adjOpen,divCash,splitFactor",
      (b) => `${b.iso},${ohlc(other(b))},${b.close},${b.high},${b.low},${b.open},0.0,1.0`
    ),
    "adjClose"
  ],
  ["an empty adjusted close", file("Date,Close,Adj Close", (b) => `${plain(b)},`), "Close"],
  ["row numbers from 0", file(",Date,X", (b) => `${b.i},${plain(b)}`), "X"],
  ["row numbers with gaps", file("Unnamed: 0,Date,X", (b) => `${3 * b.i + (b.i % 2)},${plain(b)}`), "X"],
  ["quoted row names", file('"","day","X"', (b) => `"${b.i + 1}",${plain(b)}`), "X"],
  [
    "row names without a header",
    file('"Date" "Open" "Close"', (b) => `"${b.i + 1}" ${b.iso} ${b.open} ${b.close}`),
    "Close"
  ],
  ["dates as row names without a header", file("Close\tOpen", (b) => `${b.iso}\t${b.close}\t${b.open}`), "Close"],
  ["dates as row names, with commas", file('"Close","Open"', (b) => `"${b.iso}",${b.close},${b.open}`), "Close"],
  [
    "a printed data frame",
    file(["              Open  Adj Close", "Date"], (b) => `${b.iso}  ${b.open.toFixed(2)}    ${b.close.toFixed(2)}`),
    "Adj Close"
  ],
  [
    "aligned columns under a rule",
    file(
      ["Date          Open    Close", "----------  ------  -------"],
      (b) => `${b.d} ${b.mon} ${b.y}  ${b.open}   ${b.close}`
    ),
    "Close"
  ],
  ["single spaces, with times", file("date open close", (b) => `${b.iso} 16:00:00 ${b.open} ${b.close}`), "close"],
  [
    "a commented header",
    file(["# made by a script", "# date close"], (b) => `${b.iso} ${b.close.toExponential(8)}`),
    "close"
  ],
  [
    "a text header and aligned values",
    file(
      [
        "Title:      A price",
        "Date Range: 2019-11-18 to 2020-02-07",
        "Notes:      None, so far; see 2 below.",
        "",
        "DATE         VALUE"
      ],
      (b) => `${b.iso}  ${String(b.close).padStart(8)}`
    ),
    "VALUE"
  ],
  ["a Markdown table", file(["| Date | Close |", "|---|---:|"], (b) => `| ${b.iso} | ${b.close} |`), "Close"],
  ["a sep line", file(["sep=;", "Date;X"], (b) => `${b.iso};${comma(b.close)}`), "X"],
  ["a date above the header", file(["2020-02-08,", "Date,X"], plain), "X"],
  ["a title with a figure", file(["Prices, 2020", "Date,X"], plain), "X"],
  ["a title of one cell", file(["My prices", "Date,X"], plain), "X"],
  ["a row of units", file(["Date,X", ",USD"], plain), "X"],
  ["a total and a note below", `${file("Date,X", plain)}Total,91234.5\n\nSource: made up, 2020\n`, "X"],
  ["a header that is repeated", file("Date,X", (b) => (b.i === 30 ? `Date,X\n${plain(b)}` : plain(b))), "X"],
  [
    "a header of two lines in one cell",
    file('Date,Open,"Adj\nClose"', (b) => `${b.iso},${b.open},${b.close}`),
    "Adj Close"
  ],
  [
    "stock codes for headers",
    file("Date,7203,6758", (b) => `${b.iso},${other(b).close},${b.close}`),
    "6758",
    { column: "6758" }
  ],
  [
    "stock codes beside packed dates",
    file(",7203,6758", (b) => `${b.y}${b.m}${b.d},${other(b).close},${b.close}`),
    "6758",
    { column: "6758" }
  ],
  [
    "fields above tickers",
    file(
      ["Price,Close,Close,Open,Open", "Ticker,A,B,A,B", "Date,,,,"],
      (b) => `${b.iso},${other(b).close},${b.close},${other(b).open},${b.open}`
    ),
    "Close B",
    { column: "B" }
  ],
  [
    "merged cells above fields",
    file(
      [",A,,B,", "Date,Open,Close,Open,Close"],
      (b) => `${b.iso},${other(b).open},${other(b).close},${b.open},${b.close}`
    ),
    "Close B",
    { column: "B" }
  ],
  [
    "one ticker of a long file",
    file("date,ticker,open,close", (b) => `${b.iso},A,1,${other(b).close}\n${b.iso},B,${b.open},${b.close}`),
    "B close",
    { column: "B" }
  ],
  [
    "one number of a long file",
    `${file("PERMNO,date,PRC", (b) => `10001,${b.y}${b.m}${b.d},${other(b).close}`)}${file([], (b) => `14593,${b.y}${b.m}${b.d},${b.close}`)}`,
    "14593 PRC",
    { column: "14593" }
  ],
  [
    "year, month and day apart",
    file("Year,Month,Day,X", (b) => `${b.y},${Number(b.m)},${Number(b.d)},${b.close}`),
    "X"
  ],
  ["an expiry before the date", file("Expiry,Date,Settle", (b) => `2020-03-20,${plain(b)}`), "Settle"],
  ["a weekday column", file("Day,Date,X", (b) => `${new Date(b.ms).toUTCString().slice(0, 3)},${plain(b)}`), "X"],
  ["dates last", file("X,When", (b) => `${b.close},${b.iso}`), "X"],
  ["a remark on some rows", file("Date,X", (b) => plain(b) + (b.i % 20 === 5 ? ",half day" : "")), "X"],
  ["a volume beside an unnamed price", file("Date,X,Volume", (b) => `${plain(b)},${b.volume}`), "X"],
  ["a return beside the price", file("Date,Price,Return", (b) => `${plain(b)},${returns[b.i - 1] ?? ""}`), "Price"],
  ["no header, and spaces inside the dates", file([], (b) => `${b.d} ${b.mon} ${b.y} ${b.close}`, newestFirst), 3],
  ["no header, and dates in three columns", file([], (b) => `${b.y},${b.m},${b.d},${b.close}`, newestFirst), 3],
  ["no header, and an average after the bar", file([], (b) => `${b.ms},${ohlc(b)},${(b.open + b.close) / 2}`), 4],
  ["no header", file([], plain), 1],
  ["no header, and serial dates", file([], (b) => `${b.serial}\t${b.close}`), 1],
  ["no header, and a time column", file([], (b) => `${b.y}.${b.m}.${b.d},00:00,${ohlc(b)},${b.volume}`), 5],
  [
    "no header, and the close before the high",
    file([], (b) => `${b.ms},${b.open},${b.close},${b.high},${b.low},${b.volume}`, newestFirst),
    2
  ],
  [
    "dates across the page",
    `Name,${bars.map((b) => b.iso)}\nA,${otherBars.map((b) => b.close)}\nB,${bars.map((b) => b.close)}\n`,
    "B",
    { column: "B" }
  ],
  ["whole lines in quotes", file('"Date,""Close"""', (b) => `"${b.iso},""${grouped(b.close, ",", ".")}"""`), "Close"],
  ["cells kept as text", file("Date,X", (b) => `="${b.iso}",="${b.close}"`), "X"],
  ["single quotes", file("'Date','X'", (b) => `'${b.iso}','${b.close}'`), "X"],
  ["a stray quote", file("Date,Note,X", (b) => `${b.iso},${b.i === 9 ? '"oops' : "ok"},${b.close}`), "X"]
]

const undated = [
  ["one column", file([], (b) => b.close), 0],
  ["one column with decimal commas", file([], (b) => comma(b.close)), 0],
  ["one headed column with decimal commas", file("Kurs", (b) => comma(b.close)), "Kurs"],
  ["a comma in the header of one column", file("Kurs, EUR", (b) => grouped(b.close, "", ",")), "Kurs, EUR"],
  ["a title with a figure above one column", file(["Report 2024", '""', "X"], (b) => b.close), "X"],
  ["one column with thousands commas", file([], (b) => grouped(b.close, ",", ".")), 0],
  ["one column with thousands spaces", file("Prix de clôture", (b) => grouped(b.close, " ", ",")), "Prix de clôture"],
  ["a row number and a space", file([], (b) => `${b.i + 1} ${b.close}`), 1],
  ["a row number and a comma", file([], (b) => `${b.i + 1},${b.close}`), 1],
  ["a data frame's default names", file(",0", (b) => `${b.i},${b.close}`), "0"],
  ["row names and one header", file('"x"', (b) => `"${b.i + 1}" ${b.close}`), "x"],
  ["years with fractions", file("time,X", (b) => `${1991 + b.i / 260},${b.close}`), "X"],
  ["one line", bars.map((b) => b.close).join(", "), 0]
]

describe("layouts", () => {
  it.each(dated)("reads %s", async (_, text, column, options) => {
    const series = await read(text, options)
    assertCloses(series)
    assert.strictEqual(series.column, column)
    assert.isEmpty(series.warnings)
  })

  it.each(undated)("reads %s, without dates", async (_, text, column) => {
    const series = await read(text)
    assertClose(series.returns, returns)
    assert.include(series, { column, dates: null, firstDate: null })
    assert.match(series.assumptions.join(), /no dates/)
  })

  it("gives the lines that it ignored above and below the data", async () => {
    const series = await read(`My prices\n\n${file("Date,X", plain)}\nAll rights reserved\n`)
    assert.includeMembers(series.assumptions, [
      'Ignored line 1 above the data: "My prices".',
      'Ignored line 65 below the data: "All rights reserved".'
    ])
  })

  it("reads the first of two tables, and warns of the second", async () => {
    const series = await read(`${file(",X", plain)}\n Equal weights\n${file(",X", plain, otherBars)}`)
    assertCloses(series)
    assert.deepStrictEqual(tags(series), ["FurtherTables"])
    assert.include(series.warnings[0].message, "line 63")
  })
})
