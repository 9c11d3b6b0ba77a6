#pragma once

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <map>
#include <string>
#include <system_error>

#include "swarmplan/model/error.hpp"

namespace swarmplan::detail {

namespace fs = std::filesystem;

/// An open POSIX file or folder.
class Descriptor {
 public:
  Descriptor(const fs::path& path, int flags)
      : path_(path), number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {
    check(number_ >= 0);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor(Descriptor&&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor() { ::close(number_); }

  void write(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = ::write(number_, bytes.data(), bytes.size());
      check(written > 0);
      bytes.remove_prefix(static_cast<std::size_t>(written));
    }
  }

  void write_and_sync(std::string_view bytes) const {
    write(bytes);
    check(::fsync(number_) == 0 || errno == EINVAL);
  }

  /// Waits for other runs; the lock ends with the descriptor. Not every file system has locks.
  void lock() const { ::flock(number_, LOCK_EX); }
  /// False if another run has it.
  [[nodiscard]] bool try_lock() const {
    return ::flock(number_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
  }

 private:
  void check(bool good) const {
    if (!good) {
      throw fs::filesystem_error("cannot write", path_,
                                 std::error_code(errno, std::generic_category()));
    }
  }

  fs::path path_;
  int number_;
};

inline void write_file(const fs::path& path, std::string_view bytes) {
  Descriptor(path, O_WRONLY | O_CREAT | O_TRUNC).write_and_sync(bytes);
}

/// The file is either as it was or complete, whenever the run ends.
inline void replace_file(const fs::path& path, std::string_view bytes) {
  const fs::path draft = fs::path(path).concat(".part");
  write_file(draft, bytes);
  fs::rename(draft, path);
}

/// Puts `draft` in the place of `folder`, and the old folder in the place of `draft`: in one step
/// where the file system can, and otherwise by way of `spare`.
inline void swap_folders(const fs::path& draft, const fs::path& folder, const fs::path& spare) {
#ifdef RENAME_EXCHANGE
  if (::renameat2(AT_FDCWD, draft.c_str(), AT_FDCWD, folder.c_str(), RENAME_EXCHANGE) == 0) {
    return;
  }
#endif
  fs::remove_all(spare);
  fs::rename(folder, spare);
  fs::rename(draft, folder);
  fs::rename(spare, draft);
}

/// Gives `folder` the new files, in place of every one for which `is_ours` holds. They are written
/// in full beside it and then swapped in, so that no moment has old and new missions together.
/// Other files in the folder are kept.
class FolderUpdate {
 public:
  using Predicate = bool (*)(const fs::path& relative);

  FolderUpdate(const fs::path& folder, Predicate is_ours) : is_ours_(is_ours) {
    if (std::error_code error; !fs::create_directories(folder, error) && error) {
      refuse("{}: the folder cannot be made: {}", folder.string(), error.message());
    }
    folder_ = fs::canonical(folder);
  }

  void apply(const std::map<std::string, std::string>& files) const {
    const fs::path hidden = "." + folder_.filename().string();
    const fs::path draft = folder_.parent_path() / hidden.string().append(".draft");
    const Descriptor parent(folder_.parent_path(), O_RDONLY);
    parent.lock();
    if (swappable()) {
      write_draft(draft, files);
      fs::permissions(draft, fs::status(folder_).permissions());
      keep_others(folder_, draft);
      swap_folders(draft, folder_, folder_.parent_path() / hidden.string().append(".old"));
      fs::remove_all(draft);
    } else {
      update_in_place(files);
    }
  }

 private:
  /// Not if a shell is standing in it, it is a mounted card, or it holds more than a plan's files.
  [[nodiscard]] bool swappable() const {
    const fs::path here = fs::current_path().lexically_relative(folder_);
    if (!here.empty() && *here.begin() != "..") {
      return false;
    }
    struct ::stat own{};
    struct ::stat above{};
    return ::access(folder_.parent_path().c_str(), W_OK) == 0 &&
           ::stat(folder_.c_str(), &own) == 0 &&
           ::stat(folder_.parent_path().c_str(), &above) == 0 && own.st_dev == above.st_dev &&
           std::ranges::none_of(
               fs::directory_iterator(folder_), [](const fs::directory_entry& entry) {
                 return entry.is_directory() &&
                        (entry.path().filename() != "missions" || entry.is_symlink());
               });
  }

  static void write_draft(const fs::path& draft, const std::map<std::string, std::string>& files) {
    fs::remove_all(draft);  // From a run that was killed.
    try {
      fs::create_directories(draft / "missions");
      for (const auto& [name, bytes] : files) {
        write_file(draft / name, bytes);
      }
    } catch (const fs::filesystem_error&) {
      std::error_code ignored;
      fs::remove_all(draft, ignored);
      throw;
    }
  }

  void keep_others(const fs::path& within, const fs::path& draft) const {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(within)) {
      const fs::path relative = entry.path().lexically_relative(folder_);
      std::error_code unlinkable;
      if (relative == "missions" || is_ours_(relative)) {
        continue;
      }
      if (fs::is_directory(entry.symlink_status())) {
        fs::create_directory(draft / relative);
      } else if (fs::create_hard_link(entry.path(), draft / relative, unlinkable); unlinkable) {
        fs::copy(entry.path(), draft / relative, fs::copy_options::copy_symlinks);
      }
    }
  }

  /// The missions still change in one step, and the other files by one rename each.
  void update_in_place(const std::map<std::string, std::string>& files) const {
    const fs::path draft = folder_ / ".swarmplan.draft";
    write_draft(draft, files);
    fs::create_directories(folder_ / "missions");
    keep_others(folder_ / "missions", draft);
    swap_folders(draft / "missions", folder_ / "missions", folder_ / ".missions.old");
    for (const auto& entry : files) {
      if (!fs::path(entry.first).has_parent_path()) {
        fs::rename(draft / entry.first, folder_ / entry.first);
      }
    }
    fs::remove_all(draft);
  }

  fs::path folder_;
  Predicate is_ours_;
};

}  // namespace swarmplan::detail
