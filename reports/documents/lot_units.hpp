// The sections of a lot's report that go unit by unit.
#pragma once

#include "reports/dossier.hpp"
#include "reports/pdf/document.hpp"

namespace reports {

void add_failed_units(pdf::Document& document, const LotDossier& dossier);

/// What inspectors photographed or made a note of on units that did not fail.
void add_allowed_flaws(pdf::Document& document, const LotDossier& dossier);

/// Units in review, and every retest, review and override.
void add_exceptions(pdf::Document& document, const db::LotStatus& status);

void add_not_checked(pdf::Document& document, const LotDossier& dossier);
void add_unit_list(pdf::Document& document, const db::LotStatus& status);

}  // namespace reports
