/** The forms in which exchanges and vendors publish, written again around made-up prices. */
import { assert, describe, it } from "@effect/vitest"
import {
  assertClose,
  assertCloses,
  bars,
  file,
  logReturns,
  market,
  monthNames,
  pad,
  read,
  refusal,
  returns,
  tags
} from "./market.js"

/** Text in a legacy code page. The platform only decodes, so each character is looked up among all pairs of bytes. */
const encoded = (text, encoding) => {
  const decoder = new TextDecoder(encoding)
  const codes = new Map()
  for (let code = 0xffff; code >= 0x80; code--) {
    const bytes = code < 256 ? [code] : [code >> 8, code & 255]
    if (bytes[0] >= 0x80) codes.set(decoder.decode(Uint8Array.from(bytes)), bytes)
  }
  return Uint8Array.from(
    [...text].flatMap((character) => (character < "\x80" ? character.charCodeAt(0) : codes.get(character)))
  )
}
const change = (b) => (b.close - b.open).toFixed(2)
const long = market({ length: 300 })

describe("East Asian and other code pages", () => {
  it.each([
    [
      "euc-kr",
      "종가",
      "일자,종가,대비,등락률,시가,고가,저가,거래량,거래대금,시가총액",
      (b) =>
        `${b.y}/${b.m}/${b.d},${b.close},${change(b)},0.1,${b.open},${b.high},${b.low},${b.volume},${b.volume}0,${b.volume}00`
    ],
    [
      "gbk",
      "收盘价",
      "日期,股票代码,名称,收盘价,最高价,最低价,开盘价,前收盘,涨跌额,成交量",
      (b) => `${b.iso},'600000,浦发银行,${b.close},${b.high},${b.low},${b.open},${b.open},${change(b)},${b.volume}`
    ],
    ["gbk", "累计净值", "净值日期,单位净值,累计净值,日增长率", (b) => `${b.iso},${b.open},${b.close},${change(b)}%`],
    [
      "big5",
      "收盤價",
      ['"108年11月 2330 各日成交資訊"', "日期,成交股數,開盤價,最高價,最低價,收盤價,漲跌價差,"],
      (b) => `"${b.y - 1911}/${b.m}/${b.d}",${b.volume},${b.open},${b.high},${b.low},${b.close},${change(b)},`
    ],
    [
      "shift_jis",
      "調整後終値",
      "日付,始値,高値,安値,終値,出来高,調整後終値",
      (b) => `${b.y}年${+b.m}月${+b.d}日,${b.open},${b.high},${b.low},${b.open},${b.volume},${b.close}`
    ],
    [
      "shift_jis",
      "基準価額(円)",
      "年月日,基準価額(円),純資産総額（百万円）,分配金",
      (b) => `${b.y}${b.m}${b.d},${b.close},${b.volume}.5,`
    ],
    ["euc-jp", "終値", "日付,始値,終値", (b) => `${b.iso},${b.open},${b.close}`],
    [
      "windows-1251",
      "Цена",
      "Дата;Цена;Откр.;Макс.;Мин.",
      (b) => `${b.d}.${b.m}.${b.y};${b.close};${b.open};${b.high};${b.low}`
    ],
    [
      "windows-1250",
      "Zamknięcie",
      "Data,Otwarcie,Najwyższy,Zamknięcie",
      (b) => `${b.iso},${b.open},${b.high},${b.close}`
    ]
  ])("reads %s and finds %s", async (encoding, column, header, line) => {
    const series = await read(encoded(file(header, line), encoding))
    assertCloses(series)
    assert.strictEqual(series.column, column)
  })
})

it.each([
  ["euc-kr", "삼성전자"],
  ["gbk", "贵州茅台"],
  ["shift_jis", "トヨタ自動車"],
  ["windows-1252", "Société Générale"]
])("tells %s by its script, where no word is known", async (encoding, name) => {
  assert.strictEqual(
    (
      await read(
        encoded(
          file(`Date,${name}`, (b) => `${b.iso},${b.close}`),
          encoding
        )
      )
    ).column,
    name
  )
})

describe("a bar without known headers", () => {
  const orders = (names) =>
    names.length < 2
      ? [names]
      : names.flatMap((name, i) => orders(names.toSpliced(i, 1)).map((rest) => [name, ...rest]))

  it("gives its close in any order of columns and of rows", async () => {
    for (const [i, order] of orders(["open", "high", "low", "close"]).entries()) {
      const line = (b) => [b.iso, ...order.map((name) => b[name]).toSpliced(i % 4, 0, change(b), b.volume)].join()
      assertCloses(await read(file("Date,a,b,c,d,e,f", line, i % 2 ? bars : bars.toReversed())))
    }
  })

  it("is not guessed at where nothing tells the open from the close", async () => {
    const line = (b) => [b.open, b.high, b.low, b.close].join()
    assert.strictEqual((await refusal(file([], line, bars.toReversed())))._tag, "AmbiguousColumn")
  })
})

describe("dates", () => {
  it.each([
    ["yr,mon,day", (b) => `${b.y},${+b.m},${+b.d}`],
    ["D,M,Y", (b) => `${+b.d},${+b.m},${b.y.slice(2)}`],
    ["Year,Month,Day", (b) => `${b.y}.0,${b.mon},${+b.d}.0`],
    ["年,月,日", (b) => `${b.y},${+b.m},${+b.d}`],
    ["Date", (b) => `${b.y}${b.m}${b.d} 16:00:00 US/Eastern`],
    ["Date", (b) => `${b.iso} 16:00 America/Argentina/Buenos_Aires`],
    ["Date", (b) => `${b.iso} 4:00 PM Eastern Standard Time`],
    ["Date", (b) => `${b.y}${b.m}${b.d} 15:00:00 Hongkong`],
    ["Date", (b) => `${b.iso} Etc/GMT+5`],
    ["Date", (b) => `${b.y}. ${+b.m}. ${+b.d}. 오후 3:30:00`],
    ["Date", (b) => `${b.y}年${b.m}月${b.d}日(月)`],
    ["Date", (b) => `${b.d}/${b.m}/${+b.y + 543}`],
    ["Date", (b) => `${+b.y + 543}${b.m}${b.d}`],
    ["Date", (b) => `${b.y - 1911}${b.m}${b.d}`],
    ["Date", (b) => `民國${b.y - 1911}年${b.m}月${b.d}日`],
    ["Date", (b) => `R${b.y - 2018}.${+b.m}.${+b.d}`],
    ["Date", (b) => `令和${b.y === "2019" ? "元" : b.y - 2018}年${+b.m}月${+b.d}日`],
    ["Date", (b) => b.serial - 25_569 + 719_529],
    ["Date", (b) => b.serial - 25_569 + 719_163],
    ["Date", (b) => b.serial - 25_569 + 3653],
    ["Date", (b) => b.serial - 25_569],
    ["JD", (b) => b.serial - 25_569 + 2_440_588],
    ["when", (b) => `${b.y.slice(2)}${b.m}${b.d}`],
    ["Date", (b) => `${b.y.slice(2)}-${b.mon}-${b.d}`],
    ["V1,V2,V3", (b) => `${b.y},${+b.m},${+b.d}`],
    ["year,doy", (b) => `${b.y},${(b.ms - Date.UTC(b.y, 0, 0)) / 86_400_000}`]
  ])("are read under %s (%#)", async (header, date) => {
    assertCloses(await read(file(`${header},X`, (b) => `${date(b)},${b.close}`, long)), long)
  })

  it("run on from year 99 of the Republic of China to year 100", async () => {
    const rows = market({ first: "2010-11-15" })
    assertCloses(await read(file("Date,X", (b) => `${b.y - 1911}/${b.m}/${b.d},${b.close}`, rows)), rows)
  })

  it("take hours and minutes from columns of their own", async () => {
    const { dates } = await read(
      file("date,hr,min,X", (b) => `20200106,${9 + Math.floor(b.i / 12)},${5 * (b.i % 12)},${b.close}`)
    )
    assert.strictEqual(dates?.milliseconds[12], Date.UTC(2020, 0, 6, 10, 5))
  })

  it("are a year and a month in 98-Jan, and not read in 26-Feb", async () => {
    const months = await read(
      file("Date,X", (b) => `${pad((98 + Math.floor(b.i / 12)) % 100)}-${monthNames[b.i % 12]},${b.close}`)
    )
    assert.include(months, { firstDate: "1998-02-01", lastDate: "2002-12-01" })
    const days = await read(file("As of,X", (b) => `${b.d}-${b.mon},${b.close}`, bars.toReversed()))
    assert.match(days.warnings[0].message, /"As of".*newest to oldest/)
    assert.deepStrictEqual(
      tags(await read(file("t,Close", (b) => `${2000 + b.i / 256},${b.close}`, bars.toReversed()))),
      ["UnreadDates"]
    )
  })

  it("of two digits are not put in the future", async () => {
    const series = await read(
      file("Date,X", (b) => `${b.m}/${b.d}/${b.y.slice(2)},${b.close}`, market({ first: "1948-03-01" }))
    )
    assert.strictEqual(series.firstDate, "1948-03-02")
    assert.deepStrictEqual(tags(series), ["DoubtfulDates"])
  })

  it("end at the last bar, and not at a live quote after it", async () => {
    const last = bars.at(-1)
    const text = `${file("Date,X", (b) => `${b.iso},${b.close}`)}${last.iso} 15:59:58,1400\n`
    assertCloses(await read(text))
    assert.deepStrictEqual(tags(await read(text)), ["LiveRow"])
    assertCloses(await read(text, { duplicates: "last" }), bars.with(-1, { ...last, close: 1400 }))

    const weeks = long.filter(({ i }) => i % 5 === 0)
    const weekly = file("Date,X", (b) => `${b.iso} 00:00:00,${b.close}`, weeks)
    assertCloses(await read(`${weekly}${long.at(-1).iso} 20:41:00,1400\n`), weeks)
    assert.deepStrictEqual(tags(await read(`${weekly}${long.at(-2).iso},1400\n`)), ["LiveRow"])
  })
})

describe("evidence", () => {
  it("takes the close beside its logarithm, and CRSP's return beside its price", async () => {
    assertCloses(await read(file("date,ln_close,close", (b) => `${b.iso},${Math.log(b.close)},${b.close}`)))
    const crsp = file(
      "PERMNO,date,PRC,RET,SHROUT",
      (b) => `10001,${b.iso},${b.close},${returns[b.i - 1] / 100 || -66},5000`
    )
    assertClose(
      (await read(crsp)).returns,
      returns.map((value) => value / 100)
    )
  })

  it("does not take prices with minus signs for returns", async () => {
    const signed = (name) => file(`date,${name}`, (b) => `${b.iso},${b.i % 3 ? b.close : -b.close}`, long)
    assertCloses(await read(signed("PRC")), long)
    assert.match((await refusal(signed("X"))).message, /negative values.*remove the minus signs/)
  })

  it("loses no row between two ditto marks, or to spaces in place of a tab", async () => {
    assertCloses(
      await read(file("Date,Note,Close", (b) => `${b.iso},${b.i === 9 || b.i === 14 ? '"' : ""},${b.close}`))
    )
    assertCloses(await read(file("Date\tClose", (b) => `${b.iso}${b.i === 9 ? "    " : "\t"}${b.close}`)))
  })

  it("reports a spoilt first number, which is no header", async () => {
    assert.deepStrictEqual((await read(file("-O.53", (value) => value, returns))).skipped.unreadable, [1])
    assert.strictEqual((await read(file("7203.T", (value) => value, returns))).column, "7203.T")
  })

  it("names numbers that the separator has split", async () => {
    assert.include(
      tags(await read(file("Date,Close,Note", (b) => `${b.iso},${b.close.toFixed(2).replace(".", ",")}`))),
      "SplitNumbers"
    )
    assert.match(
      (await refusal(file("Date,Close,", (b) => `${b.iso},1,${b.close.toFixed(2).slice(1)}`))).message,
      /thousands/
    )
  })
})

describe("repair", () => {
  const spoilt = (factor, volume = (b) => b.volume) =>
    file("Date,Close,Volume", (b) => `${b.iso},${b.close * factor(b.i)},${volume(b)}`, long)

  it.each([
    [
      "ticks, also at the ends",
      (i) => ([0, 50, 52, 299].includes(i) ? 100 : i === 120 ? 0.01 : 1),
      [0, 50, 52, 120, 299]
    ],
    ["a run in another unit", (i) => (i >= 40 && i <= 70 ? 0.01 : 1), [40, 70]],
    ["splits", (i) => (i < 100 ? 1 : i < 200 ? 1 / 4 : 10 / 4), [100, 200]]
  ])("mends %s when asked, and lists each", async (_, factor, rows) => {
    const series = await read(spoilt(factor), { repair: true })
    assertCloses(series, long)
    assert.deepStrictEqual(tags(series), ["Repaired"])
    for (const row of rows) assert.include(series.warnings[0].message, long[row].iso)
    assertClose((await read(spoilt(factor))).returns, logReturns(long.map((b) => b.close * factor(b.i))))
  })

  it("leaves a crash, which its volume tells from a split", async () => {
    const series = await read(
      spoilt(
        (i) => (i < 100 ? 1 : 0.5),
        (b) => b.volume * (b.i === 100 ? 25 : 1)
      ),
      { repair: true }
    )
    assert.isBelow(series.returns[99], -65)
    assert.deepInclude(series.warnings[0], { _tag: "ExtremeJump", indices: [99] })
  })
})

it("differences levels, whose size needs the decimal mark to be known", async () => {
  const text = file("Date;X", (b) => `${b.iso};${(b.close / 1000).toFixed(3)}`)
  assert.include(await refusal(text, { input: "levels" }), { option: "decimal" })
  const series = await read(text, { input: "levels", decimal: "point" })
  assert.include(series, { kind: "returns", differenced: true, firstPriceTime: bars[0].ms })
  assert.closeTo(series.returns[0], (bars[1].close - bars[0].close) / 1000, 1e-3)
})
