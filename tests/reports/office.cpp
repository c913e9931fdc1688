#include "tests/reports/office.hpp"

#include <algorithm>
#include <cstdlib>
#include <opencv2/imgproc.hpp>
#include <sstream>

#include "specs/support/file.hpp"
#include "station/parts/catalogue.hpp"
#include "tests/support/program.hpp"
#include "vision/files/image_file.hpp"

namespace tests {
namespace {

db::Evidence picture(db::EvidenceRole role, cv::Size size, const specs::Finding& finding) {
    cv::Mat3b image(size, cv::Vec3b(200, 196, 190));
    cv::circle(image, size / 2, 4 + static_cast<int>(finding.size_mm() * 100), {40, 40, 40}, cv::FILLED, cv::LINE_AA);
    const std::string bytes = vision::encode_jpeg(image, 80);
    return {.role = role, .name = "off", .bytes = {bytes.begin(), bytes.end()}};
}

/// What lies between each `open` and the `close` after it.
std::vector<std::string> between(const std::string& text, const std::string& open, const std::string& close) {
    std::vector<std::string> pieces;
    for (std::size_t at = text.find(open); at != std::string::npos; at = text.find(open, at)) {
        at += open.size();
        pieces.push_back(text.substr(at, text.find(close, at) - at));
    }
    return pieces;
}

std::string unescaped(std::string text) {
    for (const auto& [code, sign] : {std::pair{"&lt;", "<"}, {"&gt;", ">"}, {"&quot;", "\""}, {"&amp;", "&"}}) {
        for (std::size_t at = text.find(code); at != std::string::npos; at = text.find(code, at + 1)) {
            text.replace(at, std::string_view(code).size(), sign);
        }
    }
    return text;
}

}  // namespace

std::string output_of(const std::vector<std::string>& words) {
    const Run run = Process(words, {}).wait();
    REQUIRE(run.err.empty());
    REQUIRE(run.status == 0);
    return run.out;
}

specs::Finding spot(double size_mm, specs::PointMm at) {
    return {specs::DefectKind::black_spot, at.x, at.y, size_mm, size_mm, 0.008, 0.008};
}

specs::Finding open_column(int column) {
    return {.kind = specs::DefectKind::open, .columns = {column}};
}

Office::Office(const std::string& part, bool simulated)
    : spec(station::current_spec(database, part)), simulated_(simulated) {}

db::Lot Office::open_lot(const std::string& name, std::int64_t quantity, const std::string& supplier,
                         bool full_inspection) {
    return station::open_lot(database, {.name = name,
                                        .supplier = supplier,
                                        .part = spec.part.number,
                                        .quantity = quantity,
                                        .order_number = "PO-4711",
                                        .date_code = "2611",
                                        .full_inspection = full_inspection,
                                        .simulated = simulated_,
                                        .opened_by = "operator 1"});
}

db::Result Office::test(const db::Lot& lot, const std::string& serial, const Found& found) {
    const specs::Judgement judgement = specs::judge(spec.part, found.findings, found.measurements);
    db::Result result;
    static_cast<db::ResultSummary&>(result) = {.part = spec.part.number,
                                               .revision = spec.revision.id,
                                               .serial = serial,
                                               .lot = lot.id,
                                               .operator_name = "operator 1",
                                               .simulated = simulated_,
                                               .purpose = found.purpose,
                                               .condition = found.condition,
                                               .verdict = specs::worst_effect(judgement.reasons),
                                               .severity = specs::worst_failed_class(judgement.reasons),
                                               .reasons = judgement.reasons,
                                               .retest_reason = found.retest_reason};
    result.measurements = found.measurements;
    result.mm_per_pixel = 0.02;
    result.source = found.source;
    for (const std::string& check : specs::unanswered(spec.part, {})) {
        result.not_checked.push_back(spec.part.worded(check));
        if (found.checks_answered) {
            result.answers.push_back({check});
        }
    }
    result.not_checked.push_back(label_of(specs::Quantity::flicker));
    for (std::size_t i = 0; i < found.findings.size(); ++i) {
        result.findings.push_back({found.findings[i], judgement.grades[i]});
        result.evidence.push_back(picture(db::EvidenceRole::crop, {240, 240}, found.findings[i]));
        result.evidence.back().finding = i;
    }
    if (!found.findings.empty() || found.purpose != db::Purpose::test) {
        result.evidence.push_back(picture(db::EvidenceRole::overview, {700, 400}, {}));
    }
    db::record(database, result);
    return result;
}

void Office::fill(const db::Lot& lot) {
    db::Transaction one_write(database);
    for (int left = db::lot_status(database, lot).units_to_test; left > 0; --left) {
        test(lot, "");
    }
    one_write.commit();
}

station::Engineer Office::engineer() {
    const auto how =
        station::engineer_names(database).empty() ? station::Engineer::create_first : station::Engineer::sign_in;
    return how(database, "engineer 1", "a long password");
}

void Office::keep(const std::string& name) const {
    if (const char* kept = std::getenv("LCDQC_KEEP_REPORTS")) {
        std::filesystem::copy(folder / name, kept, std::filesystem::copy_options::overwrite_existing);
    }
}

std::vector<std::string> Office::pages_of(const std::string& name) const {
    keep(name);
    std::istringstream all(output_of({"pdftotext", "-layout", "-enc", "UTF-8", (folder / name).string(), "-"}));
    std::vector<std::string> pages;
    for (std::string page; std::getline(all, page, '\f');) {
        std::istringstream words(page);
        pages.emplace_back();
        for (std::string word; words >> word;) {
            pages.back() += word + " ";
        }
    }
    return pages;
}

std::string Office::text_of(const std::string& name) const {
    std::string text;
    for (const std::string& page : pages_of(name)) {
        text += page;
    }
    return text;
}

std::string Office::bytes_of(const std::string& name) const {
    keep(name);
    return specs::read_file(folder / name, 100 * specs::mebibyte);
}

std::string Office::part_of_workbook(const std::string& name, const std::string& part) const {
    keep(name);
    return output_of({"unzip", "-p", (folder / name).string(), "xl/" + part});
}

Cells Office::sheet_of(const std::string& name, int sheet) const {
    std::vector<std::string> strings = between(part_of_workbook(name, "sharedStrings.xml"), "<si><t", "</t>");
    for (std::string& text : strings) {
        text = unescaped(text.substr(text.find('>') + 1));
    }
    Cells cells;
    const std::string xml = part_of_workbook(name, "worksheets/sheet" + std::to_string(sheet) + ".xml");
    for (const std::string& row : between(xml, "<row ", "</row>")) {
        cells.emplace_back();
        for (const std::string& whole : between(row + "<c ", "<c r=\"", "<c ")) {
            std::size_t column = 0;
            for (std::size_t i = 0; whole[i] >= 'A'; ++i) {
                column = column * 26 + (whole[i] - 'A' + 1);
            }
            cells.back().resize(column);
            for (const std::string& value : between(whole, "<v>", "</v>")) {
                cells.back().back() =
                    whole.find("t=\"s\"") != std::string::npos ? strings.at(std::stoul(value)) : "#" + value;
            }
        }
    }
    return cells;
}

std::string cell(const Cells& sheet, const std::string& key, const std::string& column) {
    const std::vector<std::string>& names = sheet.at(1);
    const auto index = static_cast<std::size_t>(std::ranges::find(names, column) - names.begin());
    const auto row = std::find_if(sheet.begin() + 2, sheet.end(),
                                  [&](const auto& cells) { return std::ranges::count(cells, key) > 0; });
    REQUIRE(index < names.size());
    REQUIRE(row != sheet.end());
    return index < row->size() ? (*row)[index] : "";
}

}  // namespace tests
