#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "swarmplan/io/json/json_field.hpp"
#include "swarmplan/io/storage/output_folder.hpp"

namespace swarmplan::detail {

/// A file of JSON lines that only grows, and that one process has at a time.
class LogFile {
 public:
  explicit LogFile(const fs::path& path)
      : path_(path), file_(created(path), O_WRONLY | O_CREAT | O_APPEND) {
    if (!file_.try_lock()) {
      refuse("{}: another swarmplan is flying from this log", path.string());
    }
  }

  [[nodiscard]] std::string read() const {
    return fs::file_size(path_) == 0 ? "" : read_bytes(path_, limits::problem_file_bytes);
  }

  void cut_to(std::size_t bytes) const { fs::resize_file(path_, bytes); }

  /// What is not `synced` outlives the process, but perhaps not a loss of power.
  void append(const Json& entry, bool synced) const {
    synced ? file_.write_and_sync(json_text(entry)) : file_.write(json_text(entry));
  }

 private:
  static const fs::path& created(const fs::path& path) {
    fs::create_directories(fs::absolute(path).parent_path());
    return path;  // NOLINT(bugprone-return-const-ref-from-parameter): it is used at once
  }

  fs::path path_;
  Descriptor file_;
};

}  // namespace swarmplan::detail
