# right: 780.4 m3, or an error: the first column is headed Angle, and the stations span 7 degrees
kind: shell
survey: {radius: 6, deviation_units: mm, deviations: tank_table_transposed.xlsx}
