// The vertex shader of voxels: one point for each cell that the surface crosses.
layout(location = 0) in uvec3 cell_yxz;
flat out ivec3 cells;

void main() { cells = ivec3(cell_yxz.yxz); }
