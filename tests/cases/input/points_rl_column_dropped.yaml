# right: z 35..45 from RL, or a warning that a column of numbers is unused
kind: contour
closed: true
points: points_rl_column_dropped.csv
