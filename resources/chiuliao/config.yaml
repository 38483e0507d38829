# The Chiuliao levee on a falling flood. Each "ring" is the same cross-section with another
# difference between the water trapped behind it and the river.
format: 1
name: Chiuliao levee

inputs:
  folder: .

gauges:
  Laonong: {file: floods.csv, design_level_m: 8.24}

mechanisms:
  outer_slope:
    equilibrium: spencer
    min_depth_m: 1.5  # as deep as the wall, so no skin slide
    refinement: 2  # the slip is small, and lies where the trapped water leaves the slope
  toe_wall_sliding: {}
  toe_wall_overturning: {}

return_periods: [2, 5, 10, 20, 50, 100, 200]

report: {ring_pages: false}  # the four are to be read side by side
