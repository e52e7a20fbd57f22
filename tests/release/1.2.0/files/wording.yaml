sentences:
  heading_state: Stock status
  limit_adopted: "Scientific Council set {name} at {value} ({measure})."
  zone: ""
methods:
  b50_rmax: Poor year classes follow low SSB.
assumptions:
  peak_state: the survey saw the stock at its largest
caveats:
  years_dropped: "Note: {text}"
