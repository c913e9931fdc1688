#include "reports/reports.hpp"

#include <fmt/core.h>

#include "reports/data/exports.hpp"
#include "reports/documents/documents.hpp"
#include "specs/error.hpp"
#include "specs/input/file.hpp"
#include "specs/input/text.hpp"

namespace reports {
namespace {

template <typename Content>
std::string bytes_of(const Content& content, Format format) {
    switch (format) {
        case Format::pdf:
            return pdf_of(content);
        case Format::xlsx:
            return xlsx_of(workbook_of(content));
        case Format::csv:
            return csv_of(workbook_of(content));
        case Format::json:
            break;
    }
    return json_of(content);
}

/// `gather` runs on one state of the records, so a report made while testing goes on agrees with itself.
template <typename Gather>
auto write(db::Database& database, const std::filesystem::path& file, Gather gather) {
    const Format format = format_of(file);
    auto content = [&] {
        const db::Transaction reading(database, db::Transaction::Mode::read);
        return gather();
    }();
    specs::write_file(file, bytes_of(content, format));
    return content;
}

}  // namespace

Format format_of(const std::filesystem::path& file) {
    const std::string ending = specs::lower_case(file.extension().string());
    for (const auto& [known, format] :
         {std::pair{".pdf", Format::pdf}, {".xlsx", Format::xlsx}, {".csv", Format::csv}, {".json", Format::json}}) {
        if (ending == known) {
            return format;
        }
    }
    throw specs::Error(
        fmt::format("The name {} does not say which format to write. End it in .pdf, .xlsx, .csv or .json.",
                    specs::in_quotes(file.filename().string())));
}

std::string file_stem_for(std::string_view name) {
    constexpr std::size_t most_bytes = 120;
    constexpr std::string_view forbidden = R"(/\:*?"<>|)";
    std::string stem;
    for (const char letter : name) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool continues_a_letter = (byte & 0xc0U) == 0x80U;
        if (stem.size() >= most_bytes && !continues_a_letter) {
            break;
        }
        stem += byte < ' ' || forbidden.find(letter) != std::string_view::npos ? '_' : letter;
    }
    // A leading dot would hide the file, and a leading dash reads as an option.
    stem.erase(0, stem.find_first_not_of(".- "));
    stem.erase(stem.find_last_not_of(". ") + 1);
    return stem.empty() ? "report" : stem;
}

void write_lot_report(db::Database& database, std::string_view lot, const std::filesystem::path& file) {
    const int pictured = format_of(file) == Format::pdf ? most_pictured_failures : 0;
    write(database, file, [&] { return lot_dossier(database, lot, pictured); });
}

void write_unit_report(db::Database& database, std::string_view result_id, const std::filesystem::path& file) {
    write(database, file, [&] { return unit_dossier(database, result_id); });
}

FirstArticle write_first_article_report(db::Database& database, const FirstArticleRequest& request,
                                        const std::filesystem::path& file) {
    return write(database, file, [&] { return first_article(database, request); });
}

Reliability write_reliability_report(db::Database& database, const ReliabilityRequest& request,
                                     const std::filesystem::path& file) {
    return write(database, file, [&] { return reliability(database, request); });
}

Agreement write_agreement_report(db::Database& database, const AgreementRequest& request,
                                 const std::filesystem::path& file) {
    const bool pictured = format_of(file) == Format::pdf;
    return write(database, file, [&] {
        Agreement study = agreement(database, request, pictured ? db::Pictures::with : db::Pictures::without);
        if (study.units.empty()) {
            throw specs::Error(fmt::format("No unit of the study {} has both verdicts yet. {}",
                                           specs::in_quotes(study.name), describe(study)));
        }
        return study;
    });
}

SupplyHistory write_history_report(db::Database& database, const HistoryRequest& request,
                                   const std::filesystem::path& file) {
    return write(database, file, [&] { return supply_history(database, request); });
}

void write_calibration_target(const std::filesystem::path& file) {
    if (specs::lower_case(file.extension().string()) != ".pdf") {
        throw specs::Error("The target is a PDF. Give a name that ends in .pdf.");
    }
    specs::write_file(file, calibration_target_pdf());
}

}  // namespace reports
