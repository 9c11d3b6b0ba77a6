#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/io/json/json_parser.hpp"
#include "swarmplan/io/text/other_formats.hpp"

namespace swarmplan::detail {

/// A JSON value that knows where it is, so that every error can name the field and the value.
/// It refers to its parent, which must outlive it.
class JsonField {
 public:
  explicit JsonField(const Json& root) : value_(&root) {}

  [[nodiscard]] const Json& value() const { return *value_; }

  [[nodiscard]] std::string path() const {
    if (parent_ == nullptr) {
      return "";
    }
    const std::string above = parent_->path();
    return key_.empty() ? fmt::format("{}[{}]", above, index_)
                        : fmt::format("{}{}{}", above, above.empty() ? "" : ".", key_);
  }

  [[noreturn]] void must_be(std::string_view what) const {
    refuse("{} is {}; it must be {}", parent_ == nullptr ? "the top level" : path(),
           excerpt(value_->dump(-1, ' ', false, Json::error_handler_t::replace)), what);
  }

  /// Whether this is an object in which the key is present and not null.
  [[nodiscard]] bool has(const char* key) const {
    const auto found = value_->find(key);
    return found != value_->end() && !found->is_null();
  }

  JsonField operator[](const char* key) const& {
    if (!value_->is_object()) {
      must_be("an object");
    }
    if (!has(key)) {
      refuse("{} is missing", JsonField(*value_, this, key, 0).path());
    }
    return {value_->at(key), this, key, 0};
  }

  [[nodiscard]] JsonField at(std::size_t index) const& {
    if (index >= size()) {
      must_be(fmt::format("a list of at least {}", index + 1));
    }
    return {(*value_)[index], this, "", index};
  }

  [[nodiscard]] std::size_t size() const {
    if (!value_->is_array()) {
      must_be("a list");
    }
    return value_->size();
  }

  /// The result of `read` for each entry of a list.
  template <class Read>
  [[nodiscard]] auto map(Read read) const {
    std::vector<decltype(read(*this))> items;
    items.reserve(size());
    for (std::size_t index = 0; index < size(); ++index) {
      items.push_back(read(at(index)));
    }
    return items;
  }

  /// The same for an optional list under a key.
  template <class Read>
  [[nodiscard]] auto map(const char* key, Read read) const {
    return has(key) ? (*this)[key].map(read) : std::vector<decltype(read(*this))>{};
  }

  [[nodiscard]] double number() const {
    if (!value_->is_number()) {
      must_be("a number");
    }
    return value_->get<double>();
  }

  [[nodiscard]] std::size_t whole() const {
    if (const double value = number(); value < 0 || value > 1e15 || value != std::floor(value)) {
      must_be("a whole number, 0 or more");
    }
    return static_cast<std::size_t>(number());
  }

  [[nodiscard]] std::string text() const {
    if (!value_->is_string()) {
      must_be("text");
    }
    return value_->get<std::string>();
  }

  [[nodiscard]] bool flag() const {
    if (!value_->is_boolean()) {
      must_be("true or false");
    }
    return value_->get<bool>();
  }

  [[nodiscard]] std::optional<double> number(const char* key) const {
    return has(key) ? std::optional((*this)[key].number()) : std::nullopt;
  }
  [[nodiscard]] std::optional<std::size_t> whole(const char* key) const {
    return has(key) ? std::optional((*this)[key].whole()) : std::nullopt;
  }
  [[nodiscard]] bool flag(const char* key) const { return has(key) && (*this)[key].flag(); }
  /// Empty unless the key holds text.
  [[nodiscard]] std::string text(const char* key) const {
    return has(key) && value_->at(key).is_string() ? (*this)[key].text() : "";
  }

  /// The keys that are none of `known`. A misspelt key must not pass for an absent one.
  [[nodiscard]] std::vector<std::string> other_keys(
      std::initializer_list<std::string_view> known) const {
    if (!value_->is_object()) {
      must_be("an object");
    }
    std::vector<std::string> others;
    for (const auto& item : value_->items()) {
      if (std::ranges::find(known, item.key()) == known.end()) {
        others.push_back(excerpt(JsonField(*value_, this, item.key(), 0).path()));
      }
    }
    return others;
  }

  void allow_only(std::initializer_list<std::string_view> known) const {
    if (const auto others = other_keys(known); !others.empty()) {
      refuse("{} is not a known key", others.front());
    }
  }

 private:
  JsonField(const Json& value, const JsonField* parent, std::string_view key, std::size_t index)
      : value_(&value), parent_(parent), key_(key), index_(index) {}

  const Json* value_;
  const JsonField* parent_ = nullptr;
  std::string_view key_;
  std::size_t index_ = 0;
};

/// Every file of ours has a format name and a version. One that people write may leave them out.
inline void require_format(const JsonField& root, std::string_view format, std::size_t newest = 1) {
  if (root.has("format") && root["format"].text() != format) {
    root["format"].must_be(fmt::format("\"{}\"", format));
  }
  if (const std::size_t version = root.whole("version").value_or(1);
      version == 0 || version > newest) {
    refuse("version is {}; this swarmplan reads {} up to version {}{}", version, format, newest,
           version == 0 ? "" : ", so a newer swarmplan is needed");
  }
}

inline std::string json_text(const Json& json, int indent = -1) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// Reads and decodes a file for `read`, and puts the file's name before any error.
template <class Read>
auto read_text_file(const std::filesystem::path& path, std::size_t most_bytes,
                    io::Warnings* warnings, Read read) {
  io::Warnings unwanted;
  io::Warnings& wanted = warnings != nullptr ? *warnings : unwanted;
  return at_place(path.string(), [&] {
    std::string bytes = read_bytes(path, most_bytes);
    if (const auto format = binary_format_of(bytes)) {
      refuse_format(*format, "JSON or, for a fleet, CSV");
    }
    return read(decode(std::move(bytes), wanted), wanted);
  });
}

}  // namespace swarmplan::detail
