import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { weekdays } from "../../portfolio/test/support.js"
import { guessRole } from "../src/guessRole.js"

const days = weekdays(1600)
const table = (header, dates, row) => [header, ...dates.map(row)].join("\n")
const daily = (header, row) => table(header, days.slice(0, 60), row)
const quarterly = (header, row) =>
  table(
    header,
    days.filter((_, t) => t % 65 === 0),
    row
  )
const price = (date, t) => `${date},${100 + (t % 7)}`

it.each([
  ["prices", "my holdings and earnings.csv", daily("Date,Close", price)],
  ["prices", "a.csv", daily("Date,Value", price)],
  ["prices", "gdp.csv", quarterly("Date,Value", price)],
  ["prices", "a.csv", daily("Day,Value", (_, t) => price(t + 1, t))],
  ["prices", "a.csv", daily("Symbol,Date,Value", (date, t) => `KO,${price(date, t)}`)],
  ["prices", "a.csv", daily("Date,Close", (date) => `${date},none yet`)],
  ["prices", "a.csv", "Date,Close\n01/02/2020,10\n02/03/2020,11\n03/04/2020,12"],
  ["prices", "VIXY.csv", daily("Date,Close", price)],
  ["impliedVolatility", "VIX_History.csv", daily("Date,Close", price)],
  ["holdings", "a.csv", "Ticker,Shares\nIBM,100\nKO,200"],
  ["holdings", "a.csv", "Ticker,Market value\nIBM,25000\nKO,40000"],
  ["holdings", "a.csv", "Symbol,Bought,Quantity,EPS\nIBM,2020-01-02,100,2.5\nKO,2021-03-04,200,1.5"],
  ["holdings", "a.csv", "7203,0.6\n6758,0.4"],
  ["holdings", "a.csv", daily("Ticker,Value", (_, t) => `S${t},${1000 + t}`)],
  ["holdings", "a.txt", "IBM=60%\nKO=40%"],
  ["holdings", "a.json", '{ "IBM": 0.6, "KO": 0.4 }'],
  ["holdings", "a.csv", "Ticker,Weight\nIBM,abc\nKO,1"],
  ["holdings", "a.csv", "Ticker,Shares,Market value\n,1200,25000\nKO,300,21000"],
  ["prices", "a.csv", `${daily("Date,Close,Shares traded", (date, t) => `${price(date, t)},9`)}\n${days[3]},1,9`],
  ["events", "a.csv", quarterly("Date", (date) => date)],
  ["events", "a.csv", "01/02/2020\n02/05/2020"],
  ["events", "a.csv", quarterly("Symbol,Date,Time", (date) => `KO,${date},AMC`)],
  ["events", "a.csv", quarterly("Symbol,Date,EPS", (date, t) => `KO,${date},1.${t}`)],
  ["events", "a.csv", "Symbol,Date,EPS estimate\nIBM,2024-01-24,0.6\nKO,2024-02-13,0.4"],
  ["events", "earnings.csv", "Date\n2021-01-28\n2021-02-30"],
  ["holidays", "a.csv", "Date,Holiday\n2024-07-04,Independence Day"],
  ["holidays", "nyse-holidays.txt", "2024-07-04\n2024-12-25"]
])("finds %s in %s (case %#)", async (role, name, text) => {
  expect(await Effect.runPromise(guessRole(name, new TextEncoder().encode(text)))).toBe(role)
})

it("finds the headers of a file in UTF-16", async () => {
  const bytes = Buffer.from("\ufeffDate\tHoliday\r\n2024-07-04\tIndependence Day", "utf16le")
  expect(await Effect.runPromise(guessRole("a.txt", bytes))).toBe("holidays")
})
