# right: 944883.414 m = 3100005 x 1200/3937
kind: grid
heights: tif_survey_foot_shifts_position.tif
