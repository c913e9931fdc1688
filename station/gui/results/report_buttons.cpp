#include "station/gui/results/report_buttons.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "reports/reports.hpp"
#include "specs/support/error.hpp"
#include "station/gui/dialogs/file_chooser.hpp"
#include "station/gui/results/desktop_viewer.hpp"

namespace station::gui {
namespace {

namespace fs = std::filesystem;

constexpr float report_language_width = 160;
constexpr Phrase open_words = phrase("Open report");
constexpr Phrase save_words = phrase("Save report");
constexpr Phrase export_words = phrase("Export…");

struct ReportLanguage {
    specs::Language language;
    bool bilingual = false;
};

constexpr std::array<ReportLanguage, 5> report_languages{{{specs::Language::en},
                                                          {specs::Language::zh_cn},
                                                          {specs::Language::zh_tw},
                                                          {specs::Language::zh_cn, true},
                                                          {specs::Language::zh_tw, true}}};

/// An index of report_languages. It starts as the window's language, and a choice holds on every page for as long as
/// the window speaks that language. Only the window's thread may use it.
std::size_t& chosen_report_language() {
    static std::map<specs::Language, std::size_t> chosen;
    const auto own =
        std::ranges::find(report_languages, language(), &ReportLanguage::language) - report_languages.begin();
    return chosen.try_emplace(language(), own).first->second;
}

void choose_report_language(const Box& place) {
    std::vector<Text> options;
    options.reserve(report_languages.size());
    for (const ReportLanguage& option : report_languages) {
        options.emplace_back(std::string(specs::own_name_of(option.language)) + (option.bilingual ? " + EN" : ""));
    }
    place_at(place);
    choice(unlabelled("Report language"), chosen_report_language(), options, place.width());
}

/// A warning stays until it is dismissed, since the report is about to go to a supplier.
reports::Destination destination_of(Context& context, const fs::path& file) {
    reports::Destination to(file, context.letterhead, [&context](const Text& warning) {
        context.slow.post([&context, warning] { context.dialogs.tell(tr("Check the report"), warning); });
    });
    const ReportLanguage& chosen = report_languages.at(chosen_report_language());
    to.language = chosen.language;
    to.bilingual = chosen.bilingual;
    return to;
}

enum class Afterwards { nothing, show };

void write_report_file(Context& context, const Report& report, const fs::path& file, Afterwards afterwards) {
    context.dialogs.toast(tr("Writing the report…"));
    context.slow.run(
        [report, to = destination_of(context, file)](db::Database& database) {
            const fs::path folder = to.file.parent_path();
            std::error_code error;
            fs::create_directories(folder, error);
            if (error) {
                throw specs::Error(tr("Cannot make the folder {}: {}. Use Export to save the report elsewhere.",
                                      folder.string(), error.message()));
            }
            report.write(database, to);
        },
        [&context, file, afterwards] {
            context.dialogs.toast(tr("Saved as {}", file.string()));
            if (afterwards == Afterwards::show) {
                show_on_desktop(context, file);
            }
        });
}

fs::path in_reports_folder(const Report& report) {
    return fs::absolute(documents_folder() / "lcdqc reports") / (reports::file_stem_for(report.name) + ".pdf");
}

void export_report(Context& context, const Report& report) {
    const FileRequest request{tr("Export as {}", specs::list_or(verbatim(report.endings))), report.endings,
                              report.name};
    choose_file(context, request, [&context, report](const fs::path& file) {
        write_report_file(context, report, fs::absolute(file), Afterwards::nothing);
    });
}

}  // namespace

void open_report(Context& context, const Report& report) {
    write_report_file(context, report, in_reports_folder(report), Afterwards::show);
}

float report_buttons_width() {
    return button_width(open_words) + button_width(save_words) + button_width(export_words) +
           px(report_language_width) + 3 * px(8);
}

void report_buttons(Context& context, Box& row, const Report& report) {
    const auto offer = [&row](const Name& name) { return button_in(row.cut_left(button_width(name), px(8)), name); };
    if (offer(open_words)) {
        open_report(context, report);
    }
    if (offer(save_words)) {
        write_report_file(context, report, in_reports_folder(report), Afterwards::nothing);
    }
    if (offer(export_words)) {
        export_report(context, report);
    }
    choose_report_language(row.cut_left(std::min(row.width(), px(report_language_width)), px(8)));
}

}  // namespace station::gui
