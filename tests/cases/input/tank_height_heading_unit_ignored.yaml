# right: 7.3152 m tall, 827.3 m3 = pi 36 x 7.3152
kind: shell
survey: {radius: 6, deviation_units: mm, deviations: tank_height_heading_unit_ignored.csv}
