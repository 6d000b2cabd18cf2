# right: a 3 x 3 net whose greatest offset is 2-6-0 = 2.5 ft
kind: net
units: ft
heights: offsets_feet_inches_eighths.csv
