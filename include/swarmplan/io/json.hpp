#pragma once

#include <initializer_list>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/io/text.hpp"
#include "swarmplan/model/limits.hpp"

namespace swarmplan::detail {

using Json = nlohmann::json;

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

/// A pass over the raw text that refuses what would be too deep or too large once parsed.
inline void require_json_within_limits(std::string_view text, std::size_t most_entries) {
  std::vector<std::size_t> commas;
  std::size_t values = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (quoted || byte == '"') {
      at += byte == '\\' ? 1 : 0;
      quoted = quoted != (byte == '"');
    } else if (byte == '[' || byte == '{') {
      commas.push_back(0);
      values += byte == '{' ? 2 : 1;
      if (commas.size() > limits::nesting) {
        refuse("it is nested deeper than the limit of {}", limits::nesting);
      }
    } else if ((byte == ']' || byte == '}') && !commas.empty()) {
      commas.pop_back();
    } else if (byte == ',' && !commas.empty()) {
      ++values;
      if (++commas.back() >= most_entries) {
        refuse("a list has more entries than the limit of {}", most_entries);
      }
    }
    if (values > 5 * limits::nodes + 100'000) {
      refuse("it has more values than the limit of {}", 5 * limits::nodes);
    }
  }
}

/// The path of the value at which a JSON text breaks off, by a scan of the text before it.
inline std::string json_path_at(std::string_view before) {
  struct Level {
    bool list;
    std::size_t index = 0;
    std::string_view key{};
  };
  std::vector<Level> levels;
  std::string_view last_text;
  for (std::size_t at = 0; at < before.size(); ++at) {
    if (const char byte = before[at]; byte == '"') {
      const std::size_t first = at + 1;
      for (++at; at < before.size() && before[at] != '"'; ++at) {
        at += before[at] == '\\' ? 1U : 0U;
      }
      last_text = before.substr(first, at - first);
    } else if (byte == '[' || byte == '{') {
      levels.push_back({byte == '['});
    } else if (levels.empty()) {
      continue;
    } else if (byte == ']' || byte == '}') {
      levels.pop_back();
    } else if (byte == ',') {
      levels.back() = {levels.back().list, levels.back().index + 1};
    } else if (byte == ':') {
      levels.back().key = last_text;
    }
  }
  std::string path;
  for (const Level& level : levels) {
    if (level.list || !level.key.empty()) {
      path += level.list ? fmt::format("[{}]", level.index)
                         : fmt::format("{}{}", path.empty() ? "" : ".", excerpt(level.key));
    }
  }
  return path;
}

/// Finds the offset of the first error, which the parser's exceptions do not all carry.
struct JsonErrorFinder : nlohmann::detail::json_sax_acceptor<Json> {
  std::size_t offset = 0;

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& /*error*/) {
    offset = position;
    return false;
  }
};

[[noreturn]] inline void refuse_broken_json(std::string_view text) {
  JsonErrorFinder finder;
  Json::sax_parse(text, &finder, Json::input_format_t::json, true, true);
  const std::string_view before = text.substr(0, finder.offset - (finder.offset > 0 ? 1 : 0));
  const std::string path = json_path_at(before);
  std::string_view rest = text.substr(before.find_last_of(",:[{\n") + 1);
  const std::string_view token = trimmed(next_word(rest, ",\n"));
  refuse("broken JSON at line {}{}{}: {}", 1 + std::ranges::count(before, '\n'),
         path.empty() ? "" : ", in ", path,
         finder.offset > text.size() ? "the text ends too soon"
                                     : fmt::format("cannot read '{}'", excerpt(token)));
}

inline Json parse_json(std::string_view text, std::size_t most_entries = limits::nodes) {
  require_json_within_limits(text, most_entries);
  Json root = Json::parse(text, nullptr, false, true);
  if (root.is_discarded()) {
    refuse_broken_json(text);
  }
  return root;
}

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
  return at_place(path.string(),
                  [&] { return read(decode(read_bytes(path, most_bytes), wanted), wanted); });
}

}  // namespace swarmplan::detail
