#include "specs/support/charset.hpp"

#include <glib.h>

#include <algorithm>
#include <array>
#include <limits>
#include <unordered_map>
#include <utility>

#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

using namespace std::string_view_literals;

/// Nothing unless every byte converts.
std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to = "UTF-8") {
    gsize size = 0;
    const CHandle<gchar, g_free> text(
        g_convert(bytes.empty() ? "" : bytes.data(), std::ssize(bytes), to, from, nullptr, &size, nullptr));
    return text ? std::optional(std::string(text.get(), size)) : std::nullopt;
}

// Most bytes are valid in several code pages, so each reading is scored by how surprising its characters are, and the
// least surprising wins. A surprise is roughly in bits: one more means half as likely.

struct CodePage {
    const char* name;
    const char* iconv_name;
    int surprise;  ///< of meeting it at all, which settles a tie

    /// Each East Asian standard puts its few thousand everyday ideographs in a first level, and rarer ones in a second.
    std::pair<unsigned, unsigned> first_level;
    std::pair<unsigned, unsigned> second_level;
    unsigned least_second_byte = 0;  ///< GBK fills the gaps of both levels with rare ideographs
    bool has_kana = false;

    bool is_western() const { return first_level.first == 0; }
};

constexpr CodePage big5{"Big5", "CP950", 1, {0xA440, 0xC67E}, {0xC940, 0xF9DC}};
constexpr std::array code_pages{
    CodePage{"Windows-1252", "CP1252", 0},
    CodePage{"GB18030", "GB18030", 0, {0xB0A1, 0xD7F9}, {0xD8A1, 0xF7FE}, 0xA1},
    big5,
    CodePage{"Shift JIS", "CP932", 2, {0x889F, 0x9872}, {0x989F, 0xEAA4}, 0, true},
};

/// Of company and place names, purchasing and inspection. They decide a text of only two or three characters.
constexpr std::u32string_view trade_ideographs =
    U"有限公司股份科技电電子光液晶显顯示器件工业業实實贸貿易国國际際集团團厂廠株式会會社制製作所产產精密微半导導体體"
    U"深圳东東莞广廣州上海苏蘇北京南西中山台臺湾灣新竹高雄香港市省区區大阪日本华華天达達信利通创創兴興联聯永宏瑞德美金"
    U"料号號品名称稱型规規格数數量单單订訂采採购購供应應商交货貨期批次备備注註合计計总總来來到入库庫编編码碼番発納"
    U"点點线線黑白亮暗气氣泡划劃刮伤傷污异異物缺陷尺寸直径徑长長宽寬度距离離允许許收个個不可忽略判定标標准準检檢验驗"
    U"外观觀玻璃偏片背模组組块塊屏面板主要严嚴重的一是在和或为為以下小于於无無年月时時间間测測试試样樣良部内內";

constexpr std::u32string_view usual_signs = U"\u3000、。，．：；（）［］「」“”～－／＜＞＝＋％＊≤≥≦≧±×°℃Φφμ・";
constexpr std::u32string_view usual_western = U"äöüßéèêàáâãçíñóôõúåøæÄÖÜÉØÅµ°±×²€£®–’“”\u00A0";

bool is_among(char32_t character, std::u32string_view characters) {
    return characters.find(character) != std::u32string_view::npos;
}

bool is_half_width_kana(char32_t character) {
    return character >= U'｡' && character <= U'ﾟ';
}

/// 1 or 2, or 0 for an ideograph outside both levels.
int level_of(char32_t ideograph, const CodePage& page) {
    std::array<char, 6> utf8{};
    const auto size = static_cast<std::size_t>(g_unichar_to_utf8(ideograph, utf8.data()));
    const std::string bytes = convert({utf8.data(), size}, "UTF-8", page.iconv_name).value_or("");
    if (bytes.size() != 2 || static_cast<unsigned char>(bytes[1]) < page.least_second_byte) {
        return 0;
    }
    const unsigned code = 256U * static_cast<unsigned char>(bytes[0]) + static_cast<unsigned char>(bytes[1]);
    if (code >= page.first_level.first && code <= page.first_level.second) {
        return 1;
    }
    return code >= page.second_level.first && code <= page.second_level.second ? 2 : 0;
}

int surprise_of_ideograph(char32_t ideograph, const CodePage& page) {
    const int unless_of_trade = is_among(ideograph, trade_ideographs) ? 0 : 4;
    const int level = level_of(ideograph, page);
    if (level == 0) {
        return level_of(ideograph, big5) == 1 ? 12 + unless_of_trade : 22;  // Traditional Chinese is saved as GBK too
    }
    return level == 1 ? 9 + unless_of_trade : 18;
}

int surprise_of(char32_t character, const CodePage& page) {
    if (character < 0x80) {
        // These signs are rare in themselves, and common as the second byte of a character in Big5 and Shift JIS.
        return is_among(character, U"@[\\]^_`{|}~") ? 9 : 5;
    }
    if (page.is_western()) {
        return is_among(character, usual_western) ? 7 : 11;
    }
    if (is_among(character, usual_signs)) {
        return 9;
    }
    if (g_unichar_isprint(character) == FALSE || g_unichar_type(character) == G_UNICODE_PRIVATE_USE) {
        return 30;
    }
    const GUnicodeScript script = g_unichar_get_script(character);
    if (script == G_UNICODE_SCRIPT_HAN) {
        return surprise_of_ideograph(character, page);
    }
    if (page.has_kana && is_half_width_kana(character)) {
        return 8;  // half-width katakana take one byte, so two of them must not beat an everyday ideograph
    }
    if (script == G_UNICODE_SCRIPT_HIRAGANA || script == G_UNICODE_SCRIPT_KATAKANA || character == U'ー') {
        return page.has_kana ? 7 : 20;
    }
    return character > 0xFF00 && g_unichar_isalnum(character) != FALSE ? 11 : 17;
}

/// Accented letters stand singly inside words, and ideographs stand together outside them. Half-width kana
/// come in runs.
int surprise_of_neighbours(char32_t first, char32_t second, const CodePage& page) {
    const auto [lower, higher] = std::minmax(first, second);
    if (page.is_western()) {
        return lower >= 0x80 ? 4 : 0;
    }
    if (is_half_width_kana(first) != is_half_width_kana(second)) {
        return 4;
    }
    return higher >= 0x80 && lower >= 'a' && lower <= 'z' ? 4 : 0;
}

std::size_t surprise_of_text(const std::string& text, const CodePage& page) {
    std::unordered_map<char32_t, int> known;
    std::size_t total = page.surprise;
    char32_t previous = ' ';
    for (const char* at = text.c_str(); *at != '\0'; at = g_utf8_find_next_char(at, nullptr)) {
        const char32_t character = g_utf8_get_char(at);
        const auto [entry, is_new] = known.try_emplace(character);
        if (is_new) {
            entry->second = surprise_of(character, page);
        }
        total += entry->second + surprise_of_neighbours(previous, character, page);
        previous = character;
    }
    return total;
}

struct Decoding {
    std::optional<std::string> text;
    const char* guessed = nullptr;  ///< the code page's name
};

Decoding likeliest_decoding(std::string_view bytes) {
    Decoding best;
    std::size_t least = std::numeric_limits<std::size_t>::max();
    for (const CodePage& page : code_pages) {
        std::optional<std::string> text = convert(bytes, page.iconv_name);
        if (const std::size_t surprise = text ? surprise_of_text(*text, page) : least; surprise < least) {
            least = surprise;
            best = {std::move(text), page.name};
        }
    }
    return best;
}

Decoding decoding_of(std::string_view bytes) {
    constexpr std::array<std::pair<std::string_view, const char*>, 5> marks{{{"\xEF\xBB\xBF"sv, "UTF-8"},
                                                                             {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                             {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                             {"\xFF\xFE"sv, "UTF-16LE"},
                                                                             {"\xFE\xFF"sv, "UTF-16BE"}}};
    for (const auto& [mark, encoding] : marks) {
        if (bytes.starts_with(mark)) {
            return {convert(bytes.substr(mark.size()), encoding)};
        }
    }
    std::array<std::size_t, 2> zeros{};  // UTF-16 without a mark shows by the zero upper bytes of its ASCII
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        zeros.at(i % 2) += bytes[i] == '\0' ? 1 : 0;
    }
    if (4 * std::max(zeros[0], zeros[1]) > bytes.size()) {
        return {convert(bytes, zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE")};
    }
    return is_utf8(bytes) ? Decoding{std::string(bytes)} : likeliest_decoding(bytes);
}

}  // namespace

std::string decode_text(std::string_view bytes) {
    const std::optional<std::string> text = decoding_of(bytes).text;
    if (!text || text->find('\0') != std::string::npos || !is_utf8(*text)) {
        throw Error(tr("It is not text in a known encoding, or it is cut off. Save it as plain text in UTF-8."));
    }
    std::string lines;
    lines.reserve(text->size());
    char previous = 0;
    for (const char c : *text) {
        if (c != '\n' || previous != '\r') {
            lines += c == '\r' ? '\n' : c;
        }
        previous = c;
    }
    return lines;
}

std::optional<Text> code_page_warning(std::string_view bytes) {
    const char* const guessed = decoding_of(bytes).guessed;
    if (guessed == nullptr) {
        return std::nullopt;
    }
    return tr("It is not Unicode, and was read as {}. If its words or signs look wrong, save it as UTF-8.", guessed);
}

}  // namespace specs
