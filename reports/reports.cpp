#include "reports/reports.hpp"

#include "reports/data/exports.hpp"
#include "reports/documents/documents.hpp"
#include "reports/documents/label.hpp"
#include "reports/wording.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

constexpr std::size_t most_logo_bytes = 4 * specs::mebibyte;

void warn(const Destination& to, const Text& message) {
    if (to.warn) {
        to.warn(message);
    }
}

void warn_of_missing_characters(const Destination& to, const std::vector<std::string>& missing) {
    if (!missing.empty()) {
        warn(to, tr("No installed font has {}, so the report shows a box in its place. Install one that has, such as "
                    "those of the package fonts-noto, and write the report again.",
                    specs::list_or(verbatim(missing))));
    }
}

Languages languages_of(const Destination& to) {
    return {to.language, to.bilingual};
}

bool is_pdf(const Destination& to) {
    return specs::lower_case(to.file.extension().string()) == ".pdf";
}

std::string rendered(pdf::Document document, const Destination& to) {
    std::string logo;
    try {
        logo = to.letterhead.logo.empty() ? "" : specs::read_file(to.letterhead.logo, most_logo_bytes);
    } catch (const specs::Error& problem) {
        warn(to, tr("The report has no logo. {}", problem.text()));
    }
    const std::span bytes(reinterpret_cast<const std::uint8_t*>(logo.data()), logo.size());
    const std::optional<pdf::PixelSize> size = pdf::image_size(bytes);
    if (!logo.empty() && !size) {
        warn(to, tr("The report has no logo: {} is not a PNG or JPEG picture.", to.letterhead.logo.string()));
    }
    if (size || !to.letterhead.buyer.empty()) {
        document.add_letterhead(pdf::letterhead(to.letterhead.buyer, size ? bytes : bytes.first(0)));
    }
    std::vector<std::string> missing;
    std::string file = document.render(languages_of(to), &missing);
    warn_of_missing_characters(to, missing);
    return file;
}

template <typename Content>
std::string bytes_of(const Content& content, Format format, const Destination& to) {
    switch (format) {
        case Format::pdf:
            return rendered(document_of(content), to);
        case Format::xlsx:
            return xlsx_of(workbook_of(content), languages_of(to));
        case Format::csv:
            return csv_of(workbook_of(content), to.translates_csv ? languages_of(to) : Languages());
        case Format::json:
            break;
    }
    return json_of(content);
}

/// `gather` runs on one state of the records, so a report made while testing goes on agrees with itself.
template <typename Gather>
auto write(db::Database& database, const Destination& to, Gather gather) {
    const Format format = format_of(to.file);
    auto content = [&] {
        const db::Transaction reading(database, db::Transaction::Mode::read);
        return gather();
    }();
    specs::write_file(to.file, bytes_of(content, format, to));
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
    throw specs::Error(tr("The name {} does not say which format to write. End it in .pdf, .xlsx, .csv or .json.",
                          specs::in_quotes(file.filename().string())));
}

std::string file_stem_for(std::string_view name) {
    constexpr std::size_t most_bytes = 120;
    constexpr std::string_view forbidden = R"(/\:*?"<>|)";
    std::string stem;
    for (const char letter : specs::cut_to_bytes(name, most_bytes)) {
        stem +=
            static_cast<unsigned char>(letter) < ' ' || forbidden.find(letter) != std::string_view::npos ? '_' : letter;
    }
    // A leading dot would hide the file, and a leading dash reads as an option.
    stem.erase(0, stem.find_first_not_of(".- "));
    stem.erase(stem.find_last_not_of(". ") + 1);
    return stem.empty() ? "report" : stem;
}

void write_lot_report(db::Database& database, std::string_view lot, const Destination& to) {
    const int pictured = format_of(to.file) == Format::pdf ? most_pictured_failures : 0;
    write(database, to, [&] { return lot_dossier(database, lot, pictured); });
}

void write_unit_report(db::Database& database, std::string_view result_id, const Destination& to) {
    write(database, to, [&] { return unit_dossier(database, result_id); });
}

FirstArticle write_first_article_report(db::Database& database, const FirstArticleRequest& request,
                                        const Destination& to) {
    return write(database, to, [&] { return first_article(database, request); });
}

Reliability write_reliability_report(db::Database& database, const ReliabilityRequest& request, const Destination& to) {
    return write(database, to, [&] { return reliability(database, request); });
}

Agreement write_agreement_report(db::Database& database, const AgreementRequest& request, const Destination& to) {
    const bool pictured = format_of(to.file) == Format::pdf;
    return write(database, to, [&] {
        Agreement study = agreement(database, request, pictured ? db::Pictures::with : db::Pictures::without);
        if (study.units.empty()) {
            throw specs::Error(
                tr("No unit of the study {} has both verdicts yet. {}", specs::in_quotes(study.name), describe(study)));
        }
        return study;
    });
}

SupplyHistory write_history_report(db::Database& database, const HistoryRequest& request, const Destination& to) {
    return write(database, to, [&] { return supply_history(database, request); });
}

void write_lot_label(db::Database& database, std::string_view lot, const Destination& to) {
    if (!is_pdf(to)) {
        throw specs::Error(tr("A label is a PDF. Give a name that ends in .pdf."));
    }
    const LotLabel label = lot_label(db::lot_status(database, lot), languages_of(to));
    specs::write_file(to.file, label.pdf);
    if (!label.not_in_code.empty()) {
        warn(to, tr("Too long for the label's 2D code, and left out of it: {}.", clauses(label.not_in_code)));
    }
    warn_of_missing_characters(to, label.missing_characters);
}

void write_calibration_target(const Destination& to) {
    if (!is_pdf(to)) {
        throw specs::Error(tr("The target is a PDF. Give a name that ends in .pdf."));
    }
    specs::write_file(to.file, calibration_target_pdf(languages_of(to)));
}

}  // namespace reports
