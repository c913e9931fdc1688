// Judging a module when some of its marks may be dirt, or may not be on it at all.
#pragma once

#include <string_view>
#include <vector>

#include "specs/judging/judge.hpp"

namespace station {

// The checks of the reasons that judge_marks() adds. They have no class, so only a retest settles them.
constexpr std::string_view wipe_check = "wipe";
constexpr std::string_view lens_check = "lens";

bool has_check(const std::vector<specs::Reason>& reasons, std::string_view check);

std::optional<specs::Reason> worst_failure(std::vector<specs::Reason> reasons);

/// Whether dirt on the glass can look like this.
bool can_be_wiped(const specs::Finding& finding);

/// Whether two tests of one module saw these at the same place on its glass.
bool same_place(const specs::Finding& a, const specs::Finding& b);

/// As specs::judge_findings(), but a mark on the lens does not count, and probable dirt cannot fail the unit until it
/// has been wiped. A mark is probable dirt if it glints or, with `after_wipe`, if it was not there before.
specs::Judgement judge_marks(const specs::Part& part, const std::vector<specs::Finding>& findings, bool after_wipe);

/// Adds a doubt where marks that stayed were beyond the limits `before` a wipe, and merely measure smaller now.
/// Otherwise a borderline unit could be wiped and retested until it passed by chance.
void doubt_what_shrank(const specs::Part& part, const std::vector<specs::Finding>& before,
                       const std::vector<specs::Finding>& now, specs::Judgement& judgement);

}  // namespace station
