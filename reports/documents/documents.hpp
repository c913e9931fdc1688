// Each report as the pages of a PDF. What is handed in must outlive the document.
#pragma once

#include <string>

#include "reports/agreement.hpp"
#include "reports/dossier.hpp"
#include "reports/first_article.hpp"
#include "reports/history.hpp"
#include "reports/pdf/document.hpp"
#include "reports/reliability.hpp"

namespace reports {

/// Further failed units are listed without pictures, so that the report of a ruined lot can still be sent by mail.
constexpr int most_pictured_failures = 60;

pdf::Document document_of(const LotDossier& dossier);
pdf::Document document_of(const UnitDossier& dossier);
pdf::Document document_of(const FirstArticle& sheet);
pdf::Document document_of(const Reliability& report);
pdf::Document document_of(const Agreement& study);
pdf::Document document_of(const SupplyHistory& history);

std::string calibration_target_pdf(Languages languages);

}  // namespace reports
