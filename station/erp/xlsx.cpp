#include "station/erp/xlsx.hpp"

#include <fmt/core.h>
#include <unzip.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <regex>
#include <utility>

#include "db/time.hpp"
#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "specs/support/xml.hpp"

namespace station::erp {
namespace {

using Attributes = specs::XmlVisitor::Attributes;

constexpr std::size_t most_unpacked_bytes = 128 * specs::mebibyte;

[[noreturn]] void refuse_damaged() {
    throw specs::Error(tr("It is not a whole .xlsx workbook. Save it again as .xlsx or CSV."));
}

[[noreturn]] void refuse_large() {
    throw specs::Error(tr("The workbook is too large. Keep only the deliveries that are still expected."));
}

/// A small file can unpack to any size, or name one long string a million times, so all that it makes is counted.
class Package {
public:
    explicit Package(const std::filesystem::path& file) : zip_(unzOpen64(file.c_str())) {
        if (!zip_) {
            refuse_damaged();
        }
    }

    void spend(std::size_t bytes) {
        spent_ += bytes;
        if (spent_ > most_unpacked_bytes) {
            refuse_large();
        }
    }

    void walk(const std::string& name, const specs::XmlVisitor& visitor) {
        constexpr int in_any_case = 2;
        if (unzLocateFile(zip_.get(), name.c_str(), in_any_case) != UNZ_OK ||
            unzOpenCurrentFile(zip_.get()) != UNZ_OK) {
            refuse_damaged();
        }
        std::string xml;
        std::array<char, 64 * specs::kibibyte> block{};
        int size = 0;
        while ((size = unzReadCurrentFile(zip_.get(), block.data(), block.size())) > 0) {
            spend(size);
            xml.append(block.data(), size);
        }
        if (unzCloseCurrentFile(zip_.get()) != UNZ_OK || size < 0) {
            refuse_damaged();
        }
        specs::walk_xml(xml, visitor);
    }

private:
    specs::CHandle<void, unzClose> zip_;
    std::size_t spent_ = 0;
};

template <typename Number>
std::optional<Number> number_in(std::string_view text) {
    Number number{};
    const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), number);
    return status == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

/// Joins the runs of a string. It leaves out the readings (rPh) that Japanese Excel stores with them.
class StringRuns {
public:
    void open(std::string_view element) { in_reading_ = in_reading_ || element == "rPh"; }
    void close(std::string_view element, const std::string& text) {
        in_reading_ = in_reading_ && element != "rPh";
        if (element == "t" && !in_reading_) {
            text_ += text;
        }
    }
    std::string take() {
        static const std::regex escaped_space("_x000[9AD]_");
        const std::string text = std::exchange(text_, "");
        return specs::trim(text.find("_x") == std::string::npos ? text : std::regex_replace(text, escaped_space, " "));
    }

private:
    std::string text_;
    bool in_reading_ = false;
};

/// Only its format tells a date from a number, and "000123" from 123.
struct NumberFormat {
    bool is_date = false;
    std::size_t least_digits = 0;
};

NumberFormat custom_format(const std::string& code) {
    static const std::regex literals(R"("[^"]*"|\[[^\]]*\]|[\\_*].)");
    const std::string signs = specs::lower_case(std::regex_replace(code.substr(0, 255), literals, ""));
    return {signs.find_first_of("yd") != std::string::npos,
            signs.find_first_not_of('0') == std::string::npos ? signs.size() : 0};
}

/// The ranges above 22 are the dates of Chinese and Japanese Excel.
NumberFormat built_in_format(int id) {
    return {(id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || (id >= 34 && id <= 36) ||
            (id >= 50 && id <= 58)};
}

/// What all the sheets of a workbook share.
struct Workbook {
    std::vector<std::pair<std::string, std::string>> sheets;  ///< the name, and the file in the package
    std::vector<std::string> strings;
    std::vector<NumberFormat> formats;  ///< by style
    bool counts_from_1904 = false;
};

void read_strings(Package& package, const std::string& file, Workbook& book) {
    StringRuns runs;
    package.walk(file, {[&](std::string_view element, const Attributes&) { runs.open(element); },
                        [&](std::string_view element, const std::string& text) {
                            runs.close(element, text);
                            if (element == "si") {
                                package.spend(sizeof(std::string));
                                book.strings.push_back(runs.take());
                            }
                        }});
}

void read_formats(Package& package, const std::string& file, Workbook& book) {
    std::map<std::string, NumberFormat> custom;
    bool in_cell_styles = false;
    package.walk(file, {[&](std::string_view element, Attributes attributes) {
                            const std::string id = attributes["numFmtId"];
                            in_cell_styles = in_cell_styles || element == "cellXfs";
                            if (element == "numFmt") {
                                custom[id] = custom_format(attributes["formatCode"]);
                            } else if (element == "xf" && in_cell_styles) {
                                book.formats.push_back(
                                    custom.contains(id) ? custom[id] : built_in_format(number_in<int>(id).value_or(0)));
                            }
                        },
                        [&](std::string_view element, const std::string&) {
                            in_cell_styles = in_cell_styles && element != "cellXfs";
                        }});
}

Workbook read_workbook(Package& package) {
    std::map<std::string, std::string> files;  // by id, and by kind
    package.walk("xl/_rels/workbook.xml.rels", {[&](std::string_view element, Attributes attributes) {
                     if (element == "Relationship") {
                         const std::string& type = attributes["Type"];
                         files[attributes["Id"]] = files[type.substr(type.rfind('/') + 1)] =
                             (std::filesystem::path("/xl") / attributes["Target"]).lexically_normal().relative_path();
                     }
                 }});
    Workbook book;
    package.walk(
        "xl/workbook.xml", {[&](std::string_view element, Attributes attributes) {
            if (element == "workbookPr") {
                book.counts_from_1904 |= attributes["date1904"] == "1" || attributes["date1904"] == "true";
            } else if (element == "sheet" && attributes["state"] != "hidden" && attributes["state"] != "veryHidden") {
                book.sheets.emplace_back(attributes["name"], files[attributes["id"]]);
            }
        }});
    if (files.contains("sharedStrings")) {
        read_strings(package, files["sharedStrings"], book);
    }
    if (files.contains("styles")) {
        read_formats(package, files["styles"], book);
    }
    return book;
}

Cell number_cell(const std::string& value, NumberFormat format, bool counts_from_1904) {
    const std::optional<double> number = number_in<double>(value);
    if (!number) {
        return {value};
    }
    constexpr double days_to_1904 = 1462;
    if (const auto date = date_of_serial(*number + (counts_from_1904 ? days_to_1904 : 0)); date && format.is_date) {
        return {*date, Cell::Kind::date};
    }
    // A spreadsheet keeps 15 digits. A longer number is given as it shows one, so that nobody takes it for exact.
    if (!(std::abs(*number) < 1e15)) {
        return {fmt::format("{:.5E}", *number)};
    }
    std::string digits = specs::format_number(*number);
    digits.insert(0, format.least_digits - std::min(format.least_digits, digits.size()), '0');
    return {digits};
}

struct Place {
    std::size_t column = 0;  ///< from 0
    int row = 0;             ///< from 1
};

/// Of "AB12".
Place place_of(std::string_view reference) {
    const std::size_t letters = reference.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    if (letters == 0 || letters > 3) {
        refuse_damaged();
    }
    std::size_t column = 0;
    for (const char letter : reference.substr(0, letters)) {
        column = 26 * column + (letter - 'A' + 1);
    }
    return {column - 1, number_in<int>(reference.substr(letters)).value_or(0)};
}

class SheetReader {
public:
    SheetReader(Package& package, const Workbook& book) : package_(package), book_(book) {}

    std::vector<Row> read(const std::string& file) {
        package_.walk(file, {[this](std::string_view element, Attributes given) { open(element, std::move(given)); },
                             [this](std::string_view element, const std::string& text) { close(element, text); }});
        std::vector<Row> rows;
        rows.reserve(cells_.size());
        for (auto& [number, cells] : cells_) {
            rows.push_back({number, std::move(cells)});
        }
        return rows;
    }

private:
    void open(std::string_view element, Attributes attributes) {
        runs_.open(element);
        if (element == "row") {
            constexpr int last_row = 1 << 20;
            place_ = {0, std::min(number_in<int>(attributes["r"]).value_or(place_.row + 1), last_row)};
        } else if (element == "c") {
            place_.column = attributes.contains("r") ? place_of(attributes["r"]).column : place_.column;
            type_ = attributes["t"];
            style_ = number_in<std::size_t>(attributes["s"]).value_or(0);
            value_.clear();
            has_formula_ = false;
        } else if (element == "mergeCell") {
            merge(attributes["ref"]);
        }
    }

    void close(std::string_view element, const std::string& text) {
        runs_.close(element, text);
        if (element == "v") {
            value_ = specs::trim(text);
        } else if (element == "f") {
            has_formula_ = true;
        } else if (element == "c") {
            put(place_, finished_cell());
            ++place_.column;
        }
    }

    Cell finished_cell() {
        if (type_ == "inlineStr") {
            return {runs_.take()};
        }
        if (value_.empty()) {
            return {"", has_formula_ && type_ != "str" ? Cell::Kind::uncalculated : Cell::Kind::text};
        }
        if (type_ == "s") {
            const std::optional<std::size_t> index = number_in<std::size_t>(value_);
            if (!index || *index >= book_.strings.size()) {
                refuse_damaged();
            }
            return {book_.strings[*index]};
        }
        if (type_ == "d") {
            return {value_.substr(0, value_.find('T')), Cell::Kind::date};
        }
        if (type_ == "b") {
            return {value_ == "0" ? "FALSE" : "TRUE"};
        }
        if (type_ == "str" || type_ == "e") {
            return {value_};
        }
        return number_cell(value_, style_ < book_.formats.size() ? book_.formats[style_] : NumberFormat{},
                           book_.counts_from_1904);
    }

    void put(Place place, Cell cell) {
        if (cell.empty() || place.column >= most_columns) {
            return;
        }
        std::vector<Cell>& cells = cells_[place.row];
        const std::size_t width = std::max(cells.size(), place.column + 1);
        package_.spend(cell.text.size() + (width - cells.size() + 1) * sizeof(Cell));
        cells.resize(width);
        cells[place.column] = std::move(cell);
        if (cells_.size() > most_rows) {
            refuse_large();
        }
    }

    /// A supplier or an order that is merged down over several rows belongs to each of them.
    void merge(std::string_view range) {
        const Place first = place_of(range.substr(0, range.find(':')));
        const Place last = place_of(range.substr(range.find(':') + 1));
        const auto top = cells_.find(first.row);
        if (top == cells_.end() || first.column >= top->second.size() || top->second[first.column].empty()) {
            return;
        }
        Cell cell = top->second[first.column];
        cell.merged = true;
        for (auto row = std::next(top); row != cells_.end() && row->first <= last.row; ++row) {
            put({first.column, row->first}, cell);
        }
    }

    Package& package_;
    const Workbook& book_;
    std::map<int, std::vector<Cell>> cells_;  ///< by row

    // Of the cell that is being read.
    Place place_;
    std::string type_;
    std::size_t style_ = 0;
    std::string value_;
    bool has_formula_ = false;
    StringRuns runs_;
};

}  // namespace

std::vector<Sheet> read_xlsx(const std::filesystem::path& file) {
    Package package(file);
    const Workbook book = read_workbook(package);
    std::vector<Sheet> sheets;
    sheets.reserve(book.sheets.size());
    for (const auto& [name, part] : book.sheets) {
        sheets.push_back({.name = name, .rows = SheetReader(package, book).read(part)});
    }
    return sheets;
}

std::optional<std::string> date_of_serial(double serial) {
    using namespace std::chrono;
    constexpr double start_of_1901 = 367;
    constexpr double end_of_9999 = 2'958'466;
    if (serial >= start_of_1901 && serial < end_of_9999) {
        return db::date_text(sys_days(year(1899) / December / 30) + days(static_cast<int>(serial)));
    }
    return std::nullopt;
}

}  // namespace station::erp
