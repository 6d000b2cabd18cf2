# right: 78.54 m2 from the block on layer EDGE, or an error naming both layers
kind: contour
points: dxf_block_skipped_frame_taken.dxf
