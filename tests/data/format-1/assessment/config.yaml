format: 1
name: Two invented rings
seed: 1
gauges:
  Bridge: {file: gauge.csv, design_level_m: 14.5}
mechanisms:
  overtopping: {}
  piping: {}
hindcast: {year: 2013, level_m: 13.9}
return_periods: [100]
standard: {probability: 0.01}
