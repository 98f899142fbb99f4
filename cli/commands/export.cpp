#include <fmt/core.h>

#include <numeric>

#include "arguments/shared_flags.hpp"
#include "arguments/values.hpp"
#include "commands/command.hpp"
#include "exporting/export_mesh.hpp"
#include "exporting/export_vdb.hpp"
#include "importing/open_world.hpp"
#include "terminal/quantities.hpp"

namespace terrabake {
namespace {

constexpr double kDefaultPixelError = 4;

class Export final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"export", "Write a pack as glTF (.glb), or a volume as OpenVDB (.vdb)",
            "  terrabake export helens.tbp -o helens.glb\n"
            "  terrabake export helens.tbp -o far.glb --lod 2\n"
            "  terrabake export helens.tbp -o view.glb --eye 4800,2600,7000 --lod-distance 1000\n"
            "  terrabake export helens.tbv -o helens.vdb"};
  }

  void add_flags(Flags& flags) override {
    using Text = const std::string&;
    add_input(flags, "FILE", "A .tbp or .tbv file", input_);
    add_output(flags, "The .glb or .vdb to write", output_);
    flags.group("Detail");
    flags.option("--lod", "N", "One level; 0, the default, is the finest",
                 [&](Text text) { level_ = to_integer(text, 0, 1000); });
    flags.option("--eye", "X,Y,Z", "Mixed levels, finest near this point", [&](Text text) {
      const auto [x, y, z] = to_numbers<3>(text, "X,Y,Z");
      eye_ = {x, y, z};
    });
    flags.option("--lod-distance", "M", "Level 0 within M metres of the eye, each next to twice as far",
                 [&](Text text) { distance_ = to_positive(text); });
    flags.option("--pixel-error", "P", "Or: errors under P pixels at 1080p (default: 4)",
                 [&](Text text) { pixels_ = to_positive(text); });
  }

  Outcome run(const Invocation& invocation) override {
    const std::string extension = lower_case(output_.extension().string());
    require_fit_output(output_, extension, {&input_, 1});
    if (extension == ".glb") return to_glb(chosen_detail(), invocation);
    if (extension == ".vdb") return to_vdb(invocation);
    throw FileError(output_, "is not named as a format that can be exported", "end its name with .glb or .vdb");
  }

 private:
  [[nodiscard]] Outcome to_vdb(const Invocation& invocation) const {
    if (level_ || eye_ || distance_ || pixels_) throw Error("a .vdb has no levels, so --lod and --eye do not apply");
    const World world = open_volume(InputFile(input_));
    OutputFile file(output_);
    export_vdb(world, file);
    return {fmt::format("{}: a level set, {} in {}\n", output_.string(), bytes_text(file.size()),
                        duration_text(invocation.seconds())),
            {{"output", output_.string()}, {"bytes", file.size()}, {"seconds", invocation.seconds()}}};
  }

  [[nodiscard]] Outcome to_glb(const Detail& detail, const Invocation& invocation) const {
    const PackFile pack{InputFile(input_)};
    OutputFile file(output_);
    const ExportResult result = export_mesh(pack, detail, file, invocation.reporter);

    const std::uint64_t blocks = std::reduce(result.blocks_by_level.begin(), result.blocks_by_level.end());
    return {fmt::format("{}: {} from {}, {} in {}\n", output_.string(), count_text(result.triangles, "triangle"),
                        count_text(blocks, "block"), bytes_text(result.bytes), duration_text(invocation.seconds())),
            {{"output", output_.string()},
             {"bytes", result.bytes},
             {"blocks_by_level", result.blocks_by_level},
             {"vertices", result.vertices},
             {"triangles", result.triangles},
             {"seconds", invocation.seconds()}}};
  }

  [[nodiscard]] Detail chosen_detail() const {
    if (level_ && eye_) throw Error("--lod and --eye exclude each other", "--lod gives one level, --eye a mix of them");
    if (distance_ && pixels_) throw Error("--lod-distance and --pixel-error exclude each other");
    if (!eye_) {
      if (distance_ || pixels_) throw Error("--lod-distance and --pixel-error need --eye X,Y,Z");
      return OneLevel{level_.value_or(0)};
    }
    if (distance_) return ByDistance{*eye_, *distance_};
    return ByPixelError{*eye_, pixels_.value_or(kDefaultPixelError)};
  }

  Path input_;
  Path output_;
  std::optional<int> level_;
  std::optional<MetrePoint> eye_;
  std::optional<double> distance_;
  std::optional<double> pixels_;
};

}  // namespace

std::unique_ptr<Command> export_command() { return std::make_unique<Export>(); }

}  // namespace terrabake
