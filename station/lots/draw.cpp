#include "station/lots/draw.hpp"

#include <algorithm>
#include <map>
#include <random>

namespace station {
namespace {

/// The standard fixes mt19937_64's numbers but not a distribution's, and a lot's list must outlast an upgrade. The
/// remainder favours no unit by more than one part in 10^10.
std::int64_t below(std::int64_t limit, std::mt19937_64& random) {
    return static_cast<std::int64_t>(random() % static_cast<std::uint64_t>(limit));
}

Pick pick_at(std::int64_t index, const std::optional<specs::Packing>& packing) {
    if (!packing) {
        return {index + 1};
    }
    const std::int64_t box = index / packing->units_per_box;
    return {index + 1, box / packing->boxes_per_carton + 1, static_cast<int>(box % packing->boxes_per_carton) + 1,
            static_cast<int>(index % packing->units_per_box) + 1};
}

}  // namespace

std::vector<Pick> units_to_draw(const db::Lot& lot) {
    if (lot.full_inspection) {
        return {};
    }
    // The first steps of a Fisher-Yates shuffle, with only the moved places kept, since a lot may be a billion.
    std::mt19937_64 random(static_cast<std::uint64_t>(lot.draw_seed));
    std::map<std::int64_t, std::int64_t> moved;
    const auto at = [&](std::int64_t place) -> std::int64_t& { return moved.try_emplace(place, place).first->second; };
    std::vector<Pick> picks;
    for (std::int64_t turn = 0; turn < lot.plan.units_to_draw(); ++turn) {
        std::swap(at(turn), at(turn + below(lot.quantity - turn, random)));
        picks.push_back(pick_at(at(turn), lot.packing));
    }
    // Within the smaller sample, and within the rest, the order is free: each carton is opened at most twice.
    const auto rest = picks.begin() + std::min(lot.plan.major.n, lot.plan.minor.n);
    std::ranges::sort(picks.begin(), rest, {}, &Pick::unit);
    std::ranges::sort(rest, picks.end(), {}, &Pick::unit);
    return picks;
}

Text describe(const Pick& pick) {
    if (pick.carton == 0) {
        return tr_in("draw", "unit {}", pick.unit);
    }
    return tr("carton {}, box {}, unit {}", pick.carton, pick.box, pick.place);
}

}  // namespace station
