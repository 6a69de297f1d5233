/** The words of vendors' headers: in the main European languages, then in Chinese, Japanese and Korean. */

export const barWords = {
  open: `open opening openprc eröffnung eröffnungskurs erster ouverture ouv apertura abertura otwarcie открытие откр açılış
    开盘 今开 開盤 始値 寄付 시가`,
  high: `high highest askhi max hoch höchst höchstkurs tageshoch haut máximo máxima massimo hoog najwyższy максимум макс yüksek
    最高 高値 고가`,
  low: `low lowest bidlo min tief tiefst tiefstkurs tagestief bas mínimo mínima laag najniższy минимум мин düşük 最低 安値 저가`
}

/** In order of precedence: "Close time" is a date, "Prev close" is ancillary and "Adj open" is part of a bar. */
export const roleWords = [
  [
    "date",
    `date dates datetime time timestamp ts datum datums fecha data dato dag tarih päivämäärä pvm zeit zeitstempel uhrzeit
     heure hora ora tijd czas tid period periode periodo zeitraum day tag jour día giorno month monat mois mes mese maand
     year jahr année año anno ano jaar week quarter hour minute epoch unix dt caldt datadate tradedate yyyymmdd yyyymm dtyyyymmdd
     дата время วันที่ 日期 时间 時間 交易日 日付 年月日 日時 時刻 基準日 取引日 날짜 일자 일시 시간 기준일 거래일 년월일`
  ],
  [
    "ancillary",
    `volume volumes vol volumen volumi wolumen volym umsatz stück stücke turnover tickvol quantity qty trades shares count
     openint dividend dividends dividende split splits gains factor coefficient spread caps marketcap prev
     pre previous vortag volatility variance sigma residual innovation decimals mult flag flags status объем
     shrout retx cfacpr cfacshr numtrd 成交 换手 換手 振幅 市值 持仓 前收 昨收 前结 昨结 因子 分红 出来高 売買 前日 純資産 分配金 時価総額
     거래량 거래대금 시가총액 주식수 전일 순자산`
  ],
  ["bar", `${Object.values(barWords).join(" ")} vwap 均价 均價`],
  [
    "return",
    `return returns ret rets logret logreturn logreturns rendite renditen rendement rendements rendimiento rendimientos
     rendimento rendimenti retorno retornos rentabilidad rentabilité zwrot zwrotu avkastning
     收益率 回报率 報酬率 収益率 リターン 수익률`
  ],
  [
    "change",
    `change chg pct % var variation variación variação variazione veränderung änderung verandering zmiana изм
     涨跌 漲跌 涨幅 漲幅 增长率 前日比 騰落 変化率 대비 등락 변동`
  ],
  [
    "adjusted",
    `adj adjusted adjclose adjustedclose ajusté ajustée ajustado bereinigt bereinigter angepasst rettificato rettificata
     aggiustata aangepast 前复权 后复权 复权 累计净值 還原 分配金再投資 調整 수정`
  ],
  [
    "close",
    `close closing closeprice settle settlement schluss schlusskurs schlusspreis clôture fermeture cierre chiusura fechamento
     fecho slot slotkoers zamknięcie zamknięcia stängning stängningskurs slutkurs sluttkurs lukkekurs закрытие kapanış ราคาปิด
     收盘 收盤 收市 終値 引値 종가`
  ],
  [
    "last",
    "last dernier último última zuletzt letzter laatste ostatnio senaste siste sidste şimdi 最新 现价 現在値 현재가"
  ],
  [
    "price",
    `price prices px prc nav prix cours preis kurs precio cotización prezzo quotazione preço cotação prijs koers cena pris цена
     价格 價格 净值 淨值 価格 株価 基準価額 가격 주가 기준가`
  ],
  ["value", "value values valeur wert valor valore waarde"],
  [
    "symbol",
    "ticker symbol symbole símbolo permno permco gvkey isin cusip ric tic secid code id 代码 代碼 代號 コード 코드"
  ],
  ["counter", "unnamed index row rownames obs no nr 序号 序號 번호"]
] as const

/** Words that say nothing of which instrument a column is about. */
export const qualifierWords = `log simple daily de di du official usd eur
  价 價 元 円 원 後 幅 额 量 率 률 값 值 値 点 指数 指數 지수 单位 單位 股票 证券 證券 銘柄 종목 不复权`
