#include "commands/outputs.hpp"

#include <fmt/format.h>
#include <numeric>

#include "exporting/export_heightmap.hpp"
#include "exporting/export_vdb.hpp"
#include "importing/write_volume.hpp"
#include "pictures/picture_file.hpp"
#include "terminal/description_text.hpp"
#include "terminal/quantities.hpp"

namespace terrabake {

Outcome store_volume(const World& world, const Path& input, VolumeWriter& file, const Path& output,
                     const Invocation& invocation) {
  const std::uint64_t bytes = blaming(input, [&] { return write_volume(world, file, invocation.reporter); });
  Json json = to_json(world.description);
  json.update({{"output", output.string()}, {"bytes", bytes}, {"seconds", invocation.seconds()}});
  return {fmt::format("{}: {} in {}\n{}", output.string(), bytes_text(bytes), duration_text(invocation.seconds()),
                      description_text(world.description)),
          json};
}

Outcome store_pack(const World& world, const Path& input, const BakeOptions& options, PackWriter& file,
                   const Path& output, const Invocation& invocation) {
  const BakeResult result = blaming(input, [&] { return bake(world, options, file, invocation.reporter); });
  Json json = to_json(result.description);
  json.update({{"output", output.string()},
               {"bytes", result.bytes},
               {"level_count", result.levels},
               {"triangles", result.triangles},
               {"blocks_baked", result.blocks - result.reused},
               {"blocks_reused", result.reused},
               {"seconds", invocation.seconds()}});
  const std::string reuse = options.cache ? fmt::format(" ({} from the cache)", count_text(result.reused)) : "";
  return {
      fmt::format("{}: {}, {}{}, {}, {} in {}\n{}", output.string(), count_text(result.levels, "level"),
                  count_text(result.blocks, "block"), reuse, count_text(result.triangles, "triangle"),
                  bytes_text(result.bytes), duration_text(invocation.seconds()), description_text(result.description)),
      json};
}

void store_picture(const Picture& picture, OutputFile& file) {
  file.write(encode_png(picture));
  file.commit();
}

Outcome store_export(const ExportOptions& options, const Path& pack, const std::function<World()>& world,
                     const Invocation& invocation) {
  const ExportFormat format = options.format();
  OutputFile file(options.output);
  Json json{{"output", options.output.string()}};
  std::string content = "a level set";
  if (format == ExportFormat::kVdb) {
    export_vdb(world(), file);
  } else if (format != ExportFormat::kGlb) {
    const HeightmapResult result = blaming(
        pack, [&] { return export_heightmap(*open_terrain(InputFile(pack)), options, file, invocation.reporter); });
    content = fmt::format("{} posts, {:.7g} m apart", fmt::join(result.size, " x "), fmt::join(result.spacing, " x "));
    json.update(
        {{"size", result.size}, {"corner", result.corner}, {"spacing", result.spacing}, {"voids", result.voids}});
    if (format != ExportFormat::kGeoTiff) {
      content += fmt::format(", with 0 to 65535 for {:.7g} m", fmt::join(result.height_range, " to "));
      json["height_range"] = result.height_range;
      if (result.voids > 0)
        invocation.reporter.warn(fmt::format("{} have no ground, and are 0", count_text(result.voids, "post")));
    }
  } else {
    const ExportResult result = export_mesh(runtime::Pack(pack), options.detail(), file, invocation.reporter);
    const std::uint64_t blocks = std::reduce(result.blocks_by_level.begin(), result.blocks_by_level.end());
    content = fmt::format("{} from {}", count_text(result.triangles, "triangle"), count_text(blocks, "block"));
    json.update(
        {{"blocks_by_level", result.blocks_by_level}, {"vertices", result.vertices}, {"triangles", result.triangles}});
  }
  json.update({{"bytes", file.size()}, {"seconds", invocation.seconds()}});
  return {fmt::format("{}: {}, {} in {}\n", options.output.string(), content, bytes_text(file.size()),
                      duration_text(invocation.seconds())),
          json};
}

}  // namespace terrabake
