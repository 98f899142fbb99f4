#include "gltf/glb_writer.hpp"

#include <fmt/core.h>
#include <tiny_gltf.h>

#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec3.hpp>
#include <limits>
#include <ostream>
#include <streambuf>

namespace terrabake {
namespace {

using VertexColour = std::array<std::uint8_t, 4>;

std::uint64_t buffer_bytes(std::uint64_t vertices, std::uint64_t triangles) {
  return vertices * (2 * sizeof(glm::vec3) + sizeof(VertexColour)) + triangles * 3 * sizeof(std::uint32_t);
}

class FileStreamBuffer final : public std::streambuf {
 public:
  explicit FileStreamBuffer(OutputFile& file) : file_(&file) {}

 protected:
  std::streamsize xsputn(const char* text, std::streamsize count) override {
    file_->write(bytes_of(std::string_view(text, static_cast<std::size_t>(count))));
    return count;
  }

 private:
  OutputFile* file_;
};

/// Appends `values` to the model's buffer, and returns the number of a new accessor for them.
template <class T>
int add_accessor(tinygltf::Model& model, const std::vector<T>& values) {
  constexpr bool kIsVector = !std::is_same_v<T, std::uint32_t>;
  Bytes& buffer = model.buffers[0].data;
  tinygltf::BufferView& view = model.bufferViews.emplace_back();
  view.buffer = 0;
  view.byteOffset = buffer.size();
  view.byteLength = values.size() * sizeof(T);
  view.target = kIsVector ? TINYGLTF_TARGET_ARRAY_BUFFER : TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER;
  put_bytes(buffer, bytes_of(values));

  tinygltf::Accessor& accessor = model.accessors.emplace_back();
  accessor.bufferView = static_cast<int>(model.bufferViews.size()) - 1;
  accessor.count = values.size();
  accessor.type = kIsVector ? TINYGLTF_TYPE_VEC3 : TINYGLTF_TYPE_SCALAR;
  accessor.componentType = kIsVector ? TINYGLTF_COMPONENT_TYPE_FLOAT : TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
  if (std::is_same_v<T, VertexColour>) {
    accessor.type = TINYGLTF_TYPE_VEC4;
    accessor.componentType = TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE;
    accessor.normalized = true;
  }
  return static_cast<int>(model.accessors.size()) - 1;
}

/// Floats are coarse far from zero. A world that lies much farther off than it is large is stored around its own
/// corner, and its node moves it back.
MetrePoint anchor_of(const MetreBox& bounds) {
  const MetrePoint size = bounds.max - bounds.min;
  const MetrePoint gap = bounds.clamp({});
  const bool is_far =
      std::max({std::abs(gap.x), std::abs(gap.y), std::abs(gap.z)}) > 8 * std::max({size.x, size.y, size.z});
  return is_far ? MetrePoint{std::round(gap.x), std::round(gap.y), std::round(gap.z)} : MetrePoint{};
}

int add_positions(tinygltf::Model& model, const WorldMesh& mesh, const VoxelGrid& grid) {
  std::vector<glm::vec3> positions;
  positions.reserve(mesh.positions.size());
  glm::vec3 least(std::numeric_limits<float>::max());
  glm::vec3 greatest = -least;
  for (const WorldPoint point : mesh.positions) {
    const MetrePoint metres = grid.metres(point);
    const glm::vec3 position = positions.emplace_back(metres.x, metres.y, metres.z);
    least = glm::min(least, position);
    greatest = glm::max(greatest, position);
  }
  const int number = add_accessor(model, positions);
  model.accessors[number].minValues = {least.x, least.y, least.z};
  model.accessors[number].maxValues = {greatest.x, greatest.y, greatest.z};
  return number;
}

int add_normals(tinygltf::Model& model, const WorldMesh& mesh) {
  std::vector<glm::vec3> normals;
  normals.reserve(mesh.normals.size());
  for (const Normal normal : mesh.normals) {
    const Direction direction = normal.direction();
    normals.push_back(glm::normalize(glm::vec3(direction.x, direction.y, direction.z)));
  }
  return add_accessor(model, normals);
}

int add_colours(tinygltf::Model& model, const WorldMesh& mesh, const MaterialLibrary& materials) {
  std::vector<VertexColour> colours(mesh.paint.size());
  for (std::size_t i = 0; i < colours.size(); ++i) {
    const glm::vec<3, std::uint8_t> codes = plain_colour(materials, mesh.paint[i], mesh.normals[i]) * 255.F + 0.5F;
    colours[i] = {codes.r, codes.g, codes.b, 255};
  }
  return add_accessor(model, colours);
}

/// Without a material, glTF's default is rough metal, which engines draw nearly black.
tinygltf::Material matte_ground() {
  tinygltf::Material material;
  material.name = "ground";
  material.pbrMetallicRoughness.metallicFactor = 0;
  material.emissiveFactor = {0, 0, 0};
  return material;
}

tinygltf::Value extras(const Georeference& georeference) {
  using Value = tinygltf::Value;
  // tinygltf drops a key whose value is null, but writes a NaN as null.
  const Value crs = georeference.crs ? Value(*georeference.crs) : Value(std::numeric_limits<double>::quiet_NaN());
  const Value origin(Value::Array{Value(georeference.origin[0]), Value(georeference.origin[1])});
  return Value(Value::Object{{"georeference", Value(Value::Object{{"crs", crs}, {"origin", origin}})}});
}

}  // namespace

void require_glb_fits(std::uint64_t vertices, std::uint64_t triangles) {
  constexpr std::uint64_t kRoomForJson = 1U << 20U;
  const std::uint64_t bytes = buffer_bytes(vertices, triangles);
  if (bytes + kRoomForJson > std::numeric_limits<std::uint32_t>::max()) {
    throw Error(fmt::format("{} triangles would take {:.1f} GB, and a .glb holds 4 GB at most", triangles,
                            static_cast<double>(bytes) / 1e9),
                "export a coarser level with --lod, or the view from one place with --eye");
  }
}

void write_glb(const WorldMesh& mesh, const Description& description, const MaterialLibrary& materials,
               OutputFile& file) {
  require_glb_fits(mesh.positions.size(), mesh.indices.size() / 3);
  tinygltf::Model model;
  model.asset.generator = "terrabake";
  model.asset.extras = extras(description.georeference);
  model.buffers.emplace_back().data.reserve(buffer_bytes(mesh.positions.size(), mesh.indices.size() / 3));
  model.materials.push_back(matte_ground());

  tinygltf::Primitive primitive;
  primitive.mode = TINYGLTF_MODE_TRIANGLES;
  primitive.material = 0;
  const MetrePoint anchor = anchor_of(description.bounds);
  primitive.attributes["POSITION"] =
      add_positions(model, mesh, {description.grid.origin - anchor, description.grid.voxel_size});
  primitive.attributes["NORMAL"] = add_normals(model, mesh);
  primitive.attributes["COLOR_0"] = add_colours(model, mesh, materials);
  primitive.indices = add_accessor(model, mesh.indices);
  model.meshes.emplace_back().primitives.push_back(primitive);
  tinygltf::Node& node = model.nodes.emplace_back();
  node.name = "terrain";
  node.mesh = 0;
  if (anchor != MetrePoint{}) node.translation = {anchor.x, anchor.y, anchor.z};
  model.scenes.emplace_back().nodes = {0};
  model.defaultScene = 0;

  FileStreamBuffer buffer(file);
  std::ostream stream(&buffer);
  stream.exceptions(std::ios::badbit | std::ios::failbit);
  if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&model, stream, /*prettyPrint=*/false, /*writeBinary=*/true)) {
    throw FileError(file.path(), "cannot be written as glTF");
  }
}

}  // namespace terrabake
