#pragma once

#include <nlohmann/json.hpp>

#include <string>
#include <vector>

#include "swarmplan/io/text/other_formats.hpp"
#include "swarmplan/io/text/strings.hpp"
#include "swarmplan/model/limits.hpp"

namespace swarmplan::detail {

using Json = nlohmann::json;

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

/// Follows a parse to its first error, to say where that is.
class JsonErrorFinder final : public Json::json_sax_t {
 public:
  std::size_t offset = 0;

  [[nodiscard]] std::string path() const {
    std::string text;
    for (const Level& level : levels_) {
      if (level.list) {
        text += fmt::format("[{}]", level.index);
      } else if (!level.key.empty()) {
        text += (text.empty() ? "" : ".") + excerpt(level.key);
      }
    }
    return text;
  }

  bool null() override { return value_read(); }
  bool boolean(bool /*value*/) override { return value_read(); }
  bool number_integer(number_integer_t /*value*/) override { return value_read(); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return value_read(); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override {
    return value_read();
  }
  bool string(string_t& /*value*/) override { return value_read(); }
  bool binary(binary_t& /*value*/) override { return value_read(); }
  bool start_object(std::size_t /*size*/) override { return open(false); }
  bool start_array(std::size_t /*size*/) override { return open(true); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool key(string_t& name) override {
    levels_.back().key = name;
    return true;
  }
  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    offset = position;
    return false;
  }

 private:
  struct Level {
    bool list = false;
    std::size_t index = 0;
    std::string key{};
  };

  bool open(bool list) {
    levels_.push_back({list});
    return true;
  }
  bool close() {
    levels_.pop_back();
    return value_read();
  }
  bool value_read() {
    levels_.back() = {levels_.back().list, levels_.back().index + 1};
    return true;
  }

  std::vector<Level> levels_{Level{}};
};

[[noreturn]] inline void refuse_broken_json(std::string_view text) {
  if (const auto format =
          trimmed(text).starts_with('<') ? "XML, such as KML or GPX" : text_format_of(text)) {
    refuse_format(*format, "JSON");
  }
  JsonErrorFinder finder;
  Json::sax_parse(text, &finder);
  const std::string_view before = text.substr(0, finder.offset - (finder.offset > 0 ? 1 : 0));
  const std::string path = finder.path();
  std::string_view rest = text.substr(before.find_last_of(",:[{\n") + 1);
  const std::string_view token = trimmed(next_word(rest, ",\n"));
  refuse("broken JSON at line {}{}{}: {}", 1 + std::ranges::count(before, '\n'),
         path.empty() ? "" : ", in ", path,
         finder.offset > text.size() ? "the text ends too soon"
                                     : fmt::format("cannot read '{}'", excerpt(token)));
}

inline Json parse_json(std::string_view text, std::size_t most_entries = limits::nodes) {
  require_json_within_limits(text, most_entries);
  Json root = Json::parse(text, nullptr, false);
  if (root.is_discarded()) {
    refuse_broken_json(text);
  }
  return root;
}

}  // namespace swarmplan::detail
