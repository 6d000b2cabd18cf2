# right: 780.37 m3, as with skip_rows: 3
kind: shell
survey: {radius: 6, deviation_units: mm, deviations: tank_title_block_refused.xlsx}
