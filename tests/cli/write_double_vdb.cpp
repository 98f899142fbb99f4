// Usage: terrabake_write_double_vdb FILE. Writes a level set of doubles, which OpenVDB's Python module cannot: a ball
// of radius 10 in voxels of 0.5.
#include <openvdb/openvdb.h>

#include <cstdio>

int main(int count, char** arguments) try {
  if (count != 2) return 2;
  openvdb::initialize();
  const auto grid = openvdb::createLevelSet<openvdb::DoubleGrid>(0.5);
  auto accessor = grid->getAccessor();
  for (const openvdb::Coord at : openvdb::CoordBBox::createCube(openvdb::Coord(-25), 51)) {
    const double distance = grid->indexToWorld(at).length() - 10;
    if (distance < grid->background()) accessor.setValueOn(at, std::max(distance, -grid->background()));
  }
  openvdb::io::File(arguments[1]).write({grid});
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fputs(error.what(), stderr));
  return 2;
}
