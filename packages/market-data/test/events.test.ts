import { assert, describe, it } from "@effect/vitest"
import { parseEvents } from "@effect-garch/market-data/events"
import * as Effect from "effect/Effect"

const [first, second] = ["2024-02-01", "2024-05-23"]
const bare = [{ date: first }, { date: second }]
const timed = [
  { date: first, timing: "after" },
  { date: second, timing: "before" }
]
const named = [
  { date: first, symbol: "AAPL" },
  { date: second, symbol: "KO" }
]
const whole = named.map((event, i) => ({ ...event, ...timed[i] }))

const spellings = [
  ["AMC", "BMO"],
  ["After Market Close", "Before Market Open"],
  ["post-market", "pre-market"],
  ["time-after-hours", "time-pre-market"],
  ["after", "during market hours"],
  ["PM", "AM"],
  ["A", "B"],
  ["16:30", "07:00"],
  ["4:30 PM", "7 am"]
]

const cases: Array<readonly [string, ReadonlyArray<object>]> = [
  [`${first}\n${second}\n`, bare],
  [first, bare.slice(0, 1)],
  [`${first},${second}`, bare],
  ["Date\n20240201\n20240523\n", bare],
  ["Feb 1, 2024\nMay 23, 2024\n", bare],
  ["1 February 2024\n23 May 2024\n", bare],
  [`["${first}", "${second}"]`, bare],
  [`# Meetings\ndate,event\n${first},FOMC\n# 2024-03-20,FOMC\n${second},FOMC\nTBD,FOMC\nSource: the Fed\n`, bare],
  [`date,name\n${first},Saint Brigid\n${second},Labour Day\n`, bare],
  [`${first}T21:30:00Z\n${second}T11:00:00Z\n`, bare],
  [`AAPL,${first}\nKO,${second}\n`, named],
  ["Datum;Ticker\n01.02.2024;AAPL\n23.05.2024;KO\n", named],
  [`AAPL,KO\n${first},${second}\n`, named],
  [`symbol,fiscalDateEnding,reportedDate,eps\nAAPL,2023-12-31,${first},2.18\nKO,2024-03-31,${second},0.72\n`, named],
  [`Company,Quarter,Date\nAAPL,2024Q1,${first}\nKO,2024Q2,${second}\n`, named],
  [`Earnings Date,EPS Estimate\n${first} 16:00:00-05:00,2.1\n${second} 06:00:00-04:00,0.7\n`, timed],
  [`${first} AMC\n${second} BMO\n`, timed],
  [`date,after_close\n${first},true\n${second},false\n`, timed],
  [`AAPL,${first},amc\nKO,${second},bmo\n`, whole],
  ['Symbol,Earnings Date\nAAPL,"Feb 1, 2024, 4 PMEST"\nKO,"May 23, 2024 at 6 AM EDT"\n', whole],
  [JSON.stringify(whole), whole],
  [
    `symbol,date\nAMC,${first}\nBMO,${second}\n`,
    [
      { ...bare[0], symbol: "AMC" },
      { ...bare[1], symbol: "BMO" }
    ]
  ],
  [
    `code,date,time\n7203,${first},TNS\n6758,${second},--\n`,
    [
      { ...bare[0], symbol: "7203" },
      { ...bare[1], symbol: "6758" }
    ]
  ],
  ...spellings.map(
    ([after, before]) => [`Ticker,Date,Time\nAAPL,${first},${after}\nKO,${second},${before}\n`, whole] as const
  )
]

describe("parseEvents", () => {
  for (const [text, expected] of cases) {
    it.effect(`reads ${JSON.stringify(text)}`, () =>
      Effect.map(parseEvents(text), (events) => assert.deepStrictEqual<unknown>(events, expected))
    )
  }

  for (const [text, message] of [
    ["", /is empty/],
    ["symbol,eps\nAAPL,2.18\n", /has no dates/],
    [`date\n${first}\n2024-02-30\n${second}\n`, /line 3: "2024-02-30" is not a date/],
    [`2024-O1-15\n${first}\n${second}\n`, /line 1/],
    ["01/02/2024\n03/05/2024\n", /ambiguous/],
    [`${first},2024-02-02\n${second},2024-05-24\n`, /all hold dates/]
  ] as const) {
    it.effect(`refuses ${JSON.stringify(text)}`, () =>
      Effect.map(Effect.flip(parseEvents(text)), (error) => assert.match(error.message, message))
    )
  }
})
