# right: with `seams: groups`, the file's 4 groups as 4 panels: 0% strain, 27.98857 m2.
kind: mesh
file: hip_groups.obj
pattern: {seams: none}
