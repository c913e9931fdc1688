// Every report that the program writes. The file is replaced whole or not
// at all. Each function only reads the records, and throws specs::Error when there is nothing to report.
#pragma once

#include <filesystem>
#include <string_view>

#include "db/database.hpp"
#include "reports/agreement.hpp"
#include "reports/destination.hpp"
#include "reports/first_article.hpp"
#include "reports/history.hpp"
#include "reports/reliability.hpp"

namespace reports {

enum class Format { pdf, xlsx, csv, json };

/// By the ending, in any letter case. Throws specs::Error for any other.
Format format_of(const std::filesystem::path& file);

/// A file name, without an ending, from a name that a user typed: it holds no path, and suits Windows too.
std::string file_stem_for(std::string_view name);

/// `lot` is a name or an id. An open lot gives an interim report.
void write_lot_report(db::Database& database, std::string_view lot, const Destination& to);

/// One test in full, with the unit's other tests and what they come to.
void write_unit_report(db::Database& database, std::string_view result_id, const Destination& to);

/// These give back what they wrote, so that the caller can say what it concluded.
FirstArticle write_first_article_report(db::Database& database, const FirstArticleRequest& request,
                                        const Destination& to);
Reliability write_reliability_report(db::Database& database, const ReliabilityRequest& request, const Destination& to);
Agreement write_agreement_report(db::Database& database, const AgreementRequest& request, const Destination& to);
SupplyHistory write_history_report(db::Database& database, const HistoryRequest& request, const Destination& to);

/// The 100 x 60 mm label of a closed lot. The file must end in .pdf. Throws specs::Error for an open lot.
void write_lot_label(db::Database& database, std::string_view lot, const Destination& to);

/// The sheet of discs that a station is calibrated with. The file must end in .pdf.
void write_calibration_target(const Destination& to);

}  // namespace reports
