# Invented. The options of an import, as `update` reads them.
format: 1
name: Imported
imported_with:
  interval_level: 0.9
  columns: [[index, Autumn survey]]
  stocks: [Northern]
  table:
    sheet: Results
    missing: ["-9"]
ssb: {values: {2001: 600, 2002: 500}, unit: t}
