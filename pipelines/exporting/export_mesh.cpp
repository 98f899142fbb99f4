#include "exporting/export_mesh.hpp"

#include <fmt/core.h>

#include "container/material_sections.hpp"
#include "gltf/glb_writer.hpp"
#include "levels/welding.hpp"
#include "runtime/pack_content.hpp"
#include "scheduling/in_order.hpp"

namespace terrabake {
namespace {

std::vector<SelectedBlock> select(const runtime::Pack& opened, const Detail& detail) {
  if (const auto* const view = std::get_if<runtime::View>(&detail)) {
    runtime::Selector selector(opened);
    std::vector<SelectedBlock> selected;
    for (const runtime::Draw& draw : selector.select(*view)) selected.push_back({draw.block, draw.strips});
    return selected;
  }
  const PackFile& pack = opened.content().file;
  const int level = std::get<OneLevel>(detail).level;
  if (level >= pack.level_count()) {
    throw Error(fmt::format("has no level {}", level), fmt::format("its levels are 0 to {}", pack.level_count() - 1));
  }
  return opened.content().tree.select(detail_of_level(level));
}

}  // namespace

ExportResult export_mesh(const runtime::Pack& opened, const Detail& detail, OutputFile& file, Reporter& reporter) {
  const PackFile& pack = opened.content().file;
  return blaming(pack.container().file().path(), [&] {
    const std::vector<SelectedBlock> selected = select(opened, detail);
    const auto entry_of = [&](std::size_t i) -> const BlockEntry& { return pack.blocks()[selected[i].number]; };
    ExportResult result{std::vector<std::uint64_t>(pack.level_count())};
    for (std::size_t i = 0; i < selected.size(); ++i) {
      result.blocks_by_level[entry_of(i).key.level] += 1;
      result.triangles += entry_of(i).triangles;
    }
    // A welded mesh has at least half as many vertices as triangles, near enough.
    require_glb_fits(result.triangles / 2, result.triangles);

    Welder welder;
    reporter.begin("exporting", selected.size());
    produce_in_order(
        selected.size(), [&](std::size_t i) { return pack.read_block(entry_of(i)); },
        [&](std::size_t i, const BlockMesh& block) {
          welder.add(block, pack.placement(entry_of(i), selected[i].strips));
          reporter.advance(1);
        });
    const WorldMesh& mesh = welder.mesh();
    if (mesh.indices.empty()) {
      const bool is_empty = pack.level_totals()[0].triangles == 0;
      throw Error(
          is_empty ? "has no surface at all" : "has no triangle at this detail: the world is thinner than a cell there",
          is_empty ? "" : "try a lower --lod");
    }

    write_glb(mesh, pack.description(), read_materials(pack.container()), file);
    file.commit();
    result.vertices = mesh.positions.size();
    result.triangles = mesh.indices.size() / 3;
    return result;
  });
}

}  // namespace terrabake
