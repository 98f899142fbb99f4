#include "importing/open_world.hpp"

#include <algorithm>
#include <iterator>

#include "importing/heightmap_import.hpp"
#include "sources/recognition.hpp"
#include "volume/volume_file.hpp"

namespace terrabake {

World open_volume(const InputFile& file) {
  auto volume = std::make_unique<VolumeFile>(file);
  Description description = volume->description();
  return {std::move(volume), std::move(description)};
}

World open_world(std::span<const std::filesystem::path> paths, const ImportOptions& options, Reporter& reporter) {
  std::vector<SourceFile> sources;
  for (const std::filesystem::path& path : paths) {
    std::vector<SourceFile> found = SourceFile::open(path, is_source_extension);
    std::move(found.begin(), found.end(), std::back_inserter(sources));
  }
  for (const SourceFile& source : sources) {
    const Format format = recognise(source);
    if (format != Format::kVolume && format != Format::kPack) continue;
    if (sources.size() > 1)
      throw FileError(source.file().path(), "is no heightmap, so it cannot be a tile of a mosaic");
    if (options != ImportOptions{})
      throw FileError(source.file().path(), "is voxels already, so import flags cannot change it");
    return open_volume(source.file());
  }
  return blaming(sources[0].file().path(), [&] { return import_heightmaps(sources, options, reporter); });
}

}  // namespace terrabake
