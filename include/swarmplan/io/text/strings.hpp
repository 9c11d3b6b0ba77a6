#pragma once

#include <iconv.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "swarmplan/io/text.hpp"
#include "swarmplan/model/error.hpp"

namespace swarmplan::detail {

inline std::string read_bytes(const std::filesystem::path& path, std::size_t most_bytes) {
  std::error_code error;
  std::ifstream in(path, std::ios::binary);
  if (std::filesystem::is_directory(path, error)) {
    refuse("it is a folder, not a file");
  }
  if (!in) {
    refuse("{}",
           std::filesystem::exists(path, error) ? "it cannot be opened" : "there is no such file");
  }
  const std::uintmax_t size = std::filesystem::file_size(path, error);  // A pipe has none.
  std::string bytes;
  std::string chunk(std::size_t{1} << 16U, '\0');
  while (in) {
    in.read(chunk.data(), static_cast<std::streamsize>(chunk.size()));
    bytes.append(chunk, 0, static_cast<std::size_t>(in.gcount()));
    if (bytes.size() > most_bytes || (!error && size > most_bytes)) {
      refuse("it is larger than the limit of {} MiB", most_bytes >> 20U);
    }
  }
  return bytes;
}

/// None if the bytes are not in that encoding, or there is no such encoding.
inline std::optional<std::string> to_utf8(std::string bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    return std::nullopt;
  }
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return in_left == 0 ? std::optional(std::move(text)) : std::nullopt;
}

/// The encoding that a byte-order mark, or the zero bytes of wide text, give away.
inline std::optional<std::string> wide_encoding_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    return "UTF-32";
  }
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    return "UTF-16";
  }
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  }
  return std::nullopt;
}

inline std::string declared_encoding_of(std::string_view bytes) {
  const std::string_view head = bytes.substr(0, bytes.find("?>"));
  const std::size_t key = head.starts_with("<?xml") ? head.find("encoding=") : std::string::npos;
  if (key == std::string::npos || key + 10 > head.size()) {
    return "";
  }
  const std::string_view name = head.substr(key + 10);
  return std::string(name.substr(0, name.find_first_of("\"'/")));
}

/// The one place where bytes become UTF-8 text, without a byte-order mark.
inline std::string decode(std::string bytes, io::Warnings& warnings) {
  if (const auto encoding = wide_encoding_of(bytes)) {
    auto text = to_utf8(std::move(bytes), *encoding);
    if (!text) {
      refuse("it begins like {} text, but is not", *encoding);
    }
    bytes = std::move(*text);
  }
  while (bytes.starts_with("\xEF\xBB\xBF")) {
    bytes.erase(0, 3);
  }
  const auto ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  if (std::ranges::all_of(bytes, ascii)) {
    return bytes;
  }
  const std::string declared = declared_encoding_of(bytes);
  for (const std::string& encoding :
       {std::string("UTF-8"), declared.empty() ? "UTF-8" : declared}) {
    if (auto text = to_utf8(bytes, encoding)) {
      return std::move(*text);
    }
  }
  auto text = to_utf8(std::move(bytes), "WINDOWS-1252");
  if (!text) {
    refuse("it is not text in any known encoding; save it as UTF-8");
  }
  warnings.emplace_back("a file is not UTF-8 and was read as Windows-1252; check accented names");
  return std::move(*text);
}

/// Spaces, tabs, line ends and no-break spaces.
inline std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n\x1A";
  constexpr std::string_view no_break = "\xC2\xA0";
  for (std::size_t before = text.size() + 1; text.size() < before;) {
    before = text.size();
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    text = text.substr(0, text.find_last_not_of(blanks) + 1);
    text.remove_prefix(text.starts_with(no_break) ? no_break.size() : 0);
    text.remove_suffix(text.ends_with(no_break) ? no_break.size() : 0);
  }
  return text;
}

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return lower;
}

inline std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

/// Cuts the next piece off `text`, skipping any run of separators before it; empty at the end.
inline std::string_view next_word(std::string_view& text, std::string_view separators) {
  text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(separators));
  text.remove_prefix(word.size());
  return word;
}

/// A column's title as its words, in lower case: "Flight_Time (min)" gives "flight time min".
inline std::string title_words(std::string_view title) {
  std::string words;
  const std::string lower = lower_case(replaced(title, "\xC2\xA0", " "));
  for (std::string_view rest = lower; !rest.empty();) {
    if (const std::string_view word = next_word(rest, " _-.()[]:*\r\n"); !word.empty()) {
      words.append(words.empty() ? "" : " ").append(word);
    }
  }
  return words;
}

/// Whether the words stand in the text, between blanks or its ends.
inline bool has_words(std::string_view text, std::string_view words) {
  for (std::size_t at = text.find(words); at != std::string_view::npos;
       at = text.find(words, at + 1)) {
    const std::size_t end = at + words.size();
    if ((at == 0 || text[at - 1] == ' ') && (end == text.size() || text[end] == ' ')) {
      return true;
    }
  }
  return false;
}

/// Calls `visit(number, line)` for each line that is not blank. Lines count from 1.
template <class Visit>
void for_each_line(std::string_view text, Visit visit) {
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    if (!trimmed(line).empty()) {
      visit(number, line);
    }
  }
}

/// The whole text as a finite number with a decimal point, whatever the locale.
inline std::optional<double> number_in(std::string_view text) {
  text = trimmed(text);
  text.remove_prefix(text.starts_with('+') ? 1 : 0);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool whole = error == std::errc{} && end == text.data() + text.size();
  return whole && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// Text fit to quote in a one-line message.
inline std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) {
    ++length;
  }
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
  return length < text.size() ? shown + "..." : shown;
}

/// For XML and HTML, in content and in attributes.
inline std::string escaped(std::string_view text) {
  std::string safe;
  for (const char byte : text) {
    if (std::string_view("&<>\"'").find(byte) != std::string_view::npos) {
      safe += fmt::format("&#{};", static_cast<int>(byte));
    } else {
      safe += static_cast<unsigned char>(byte) < ' ' ? ' ' : byte;
    }
  }
  return safe;
}

}  // namespace swarmplan::detail
