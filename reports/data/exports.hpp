// Each report's data, for spreadsheets and for programs. Column and field names are a promise to their readers.
#pragma once

#include <string>

#include "reports/agreement.hpp"
#include "reports/data/workbook.hpp"
#include "reports/dossier.hpp"
#include "reports/first_article.hpp"
#include "reports/history.hpp"
#include "reports/reliability.hpp"

namespace reports {

Workbook workbook_of(const LotDossier& dossier);
Workbook workbook_of(const UnitDossier& dossier);
Workbook workbook_of(const FirstArticle& sheet);
Workbook workbook_of(const Reliability& report);
Workbook workbook_of(const Agreement& study);
Workbook workbook_of(const SupplyHistory& history);

std::string json_of(const LotDossier& dossier);
std::string json_of(const UnitDossier& dossier);
std::string json_of(const FirstArticle& sheet);
std::string json_of(const Reliability& report);
std::string json_of(const Agreement& study);
std::string json_of(const SupplyHistory& history);

}  // namespace reports
