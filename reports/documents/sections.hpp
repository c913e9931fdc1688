// What several documents have in common. The records that are handed in must outlive the document.
#pragma once

#include <vector>

#include "db/lots/outcome.hpp"
#include "db/records/revisions.hpp"
#include "reports/pdf/document.hpp"

namespace reports {

/// A document that opens with its title.
pdf::Document begin_document(const Text& kind, const Text& reference, bool simulated, const Text& title,
                             const Text& subtitle);

pdf::Tone tone_of(specs::Verdict verdict);
pdf::Tone tone_of(db::UnitState state);
pdf::Tone tone_of(specs::LotDecision decision);

pdf::Cell toned(Text words, pdf::Tone tone);
pdf::Cell quiet(Text words);

/// The part's number and description.
Text part_line(const specs::Part& part);

/// Stands above a section that runs onto another page.
pdf::Element continued(const Text& name);

/// A unit's name over a rule, with its state at the right.
pdf::Element unit_heading(const Text& name, const Text& state, pdf::Tone tone);

pdf::Element reason_list(const std::vector<specs::Reason>& reasons);

/// Null when there is none.
const db::Evidence* overview_of(const db::Result& result);

constexpr std::size_t crops_for_a_unit = 5;  ///< in a report on several

/// Where the findings of those indices lie, and a magnified picture of the first `most` with size and table row.
void add_evidence(pdf::Document& document, const db::Result& result, const specs::Geometry& geometry,
                  const std::vector<std::size_t>& findings, std::size_t most);

/// The places that mattered before a wipe, each beside the same place after it. With `only_stayed`, no dirt is shown.
void add_wipe_pairs(pdf::Document& document, const db::Result& result, bool only_stayed);

/// Each over its caption.
void add_photographs(pdf::Document& document, const std::vector<db::Photograph>& photographs);

void add_in_pairs(pdf::Document& document, const std::vector<pdf::Element>& elements, double space_above);

/// A row for each test and for each thing that a person added to one.
pdf::Table events_table(const std::vector<db::ResultSummary>& tests, bool with_serial);

void add_deciding_assumptions(pdf::Document& document, const std::vector<Text>& deciding);

/// As an appendix, without those that the document has named as `deciding`.
void add_assumptions(pdf::Document& document, const specs::Part& part, const std::vector<Text>& deciding = {});

/// The spec revision, stations, calibrations and program versions that the results rest on.
void add_traceability(pdf::Document& document, const db::Spec& spec, const std::vector<const db::Result*>& results);

}  // namespace reports
