// A thin layer over CLI11, which takes long to compile and so is included in one file only.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
}

namespace terrabake {

/// The flags of one command. A parser throws an `Error` that says what it expected; the flag's name is added to it.
class Flags {
 public:
  using Parser = std::function<void(const std::string&)>;

  explicit Flags(CLI::App& command) : command_(&command) {}

  /// The heading that the next flags stand under in the help.
  void group(const std::string& heading) { group_ = heading; }

  /// A required argument that is no flag. If `many`, `parse` gets each in turn.
  void argument(const std::string& name, const std::string& help, bool many, const Parser& parse);
  void option(const std::string& names, const std::string& placeholder, const std::string& help, const Parser& parse);
  void required_option(const std::string& names, const std::string& placeholder, const std::string& help,
                       const Parser& parse);
  void toggle(const std::string& names, const std::string& help, const std::function<void()>& set);

 private:
  CLI::App* command_;
  std::string group_ = "Options";
};

struct CommandHelp {
  std::string name;
  std::string summary;
  std::string examples;
};

class CommandLine {
 public:
  CommandLine(const CommandHelp& program, const std::string& version);
  CommandLine(const CommandLine&) = delete;
  CommandLine(CommandLine&&) = delete;
  CommandLine& operator=(const CommandLine&) = delete;
  CommandLine& operator=(CommandLine&&) = delete;
  ~CommandLine();

  Flags add_command(const CommandHelp& help);

  /// The name of the command to run; empty if the help or the version was asked for, and has been printed. Throws an
  /// `Error` on bad usage.
  std::string parse(const std::vector<std::string>& arguments);

 private:
  std::unique_ptr<CLI::App> program_;
};

}  // namespace terrabake
