#pragma once

#include <map>
#include <optional>
#include <vector>

#include "vision/analysis.hpp"
#include "vision/dots/faults.hpp"
#include "vision/glass/sheet.hpp"

namespace vision {

/// The analysis of a module from the moment that its lattice is known.
class LocatedModule {
public:
    LocatedModule(Setup setup, const Lattice& lattice, const std::vector<Shot>& shots);

    /// Reads the frame's dots and, if they are all on or all off, lays it flat for the search.
    void add(const Shot& shot);

    void finish(Inspection& inspection);

private:
    /// The first frame that commands every dot on, or every dot off.
    std::optional<std::size_t> uniform_frame(bool on) const;
    const DotReading& reading();
    Sheet& sheet_of(std::size_t frame);
    void measure_whole(Inspection& inspection, const cv::Mat1b& healthy) const;
    void search(Inspection& inspection, const DotFaults& faults);
    void exclude_faults(Sheet& sheet, const DotFaults& faults) const;
    bool is_camera_flaw(const specs::Finding& finding, bool soft) const;

    Setup setup_;
    Lattice lattice_;
    Window window_;
    FlatGrid grid_;
    std::vector<Shot> shots_;
    std::vector<DotSamples> samples_;
    std::optional<DotReading> reading_;  ///< of all the samples so far
    std::map<std::size_t, Sheet> sheets_;
};

}  // namespace vision
