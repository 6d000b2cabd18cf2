# right: 1618.47 m2; plan in metres, only VERTCS in feet
kind: grid
heights: asc_compound_prj_scales_plan.asc
