// Each report as the bytes of a PDF.
#pragma once

#include <string>

#include "reports/agreement.hpp"
#include "reports/dossier.hpp"
#include "reports/first_article.hpp"
#include "reports/history.hpp"
#include "reports/reliability.hpp"

namespace reports {

/// Further failed units are listed without pictures, so that the report of a ruined lot can still be sent by mail.
constexpr int most_pictured_failures = 60;

std::string pdf_of(const LotDossier& dossier);
std::string pdf_of(const UnitDossier& dossier);
std::string pdf_of(const FirstArticle& sheet);
std::string pdf_of(const Reliability& report);
std::string pdf_of(const Agreement& study);
std::string pdf_of(const SupplyHistory& history);

std::string calibration_target_pdf();

}  // namespace reports
