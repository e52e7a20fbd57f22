# Stock format 1 with invented numbers. Every later version must read this file as it stands: never edit it.
format: 1
name: What a meeting kept
rules: extended
ssb: {values: {2001: 600, 2002: 500, 2003: 400}, unit: t, years: [2002, null]}
catch: {values: {2001: 60, 2002: 50, 2003: 40}, unit: t, years: [null, 2002]}
indices:
  - {name: Spring, values: {2002: 4, 2003: 3}, unit: kg/tow}
  - {name: Autumn, values: {2002: 5, 2003: 4}, unit: kg/tow, exclude: true}
trials:
  - {change: without Autumn, kept: true, reason: The gear changed., before: B_lim 0.75 kg/tow, after: B_lim 0.6 kg/tow}
  - {change: sr_model=ricker, kept: false}
