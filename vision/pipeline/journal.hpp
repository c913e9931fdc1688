#pragma once

#include <chrono>
#include <string>

#include "vision/inspection.hpp"

namespace vision {

/// Collects the explanation as the stages run.
struct Journal {
    Explanation explanation;
    bool keeps_pictures = false;

    /// Runs `job`, and adds its time to the stage's.
    template <typename Job>
    auto timed(const std::string& stage, const Job& job) {
        const auto start = std::chrono::steady_clock::now();
        auto result = job();
        const auto known = std::ranges::find(explanation.times, stage, &StageTime::name);
        (known == explanation.times.end() ? explanation.times.emplace_back(StageTime{stage}) : *known).milliseconds +=
            std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
        return result;
    }

    /// `draw` is called only if pictures are kept.
    template <typename Draw>
    void show(const std::string& name, const Draw& draw) {
        if (keeps_pictures) {
            explanation.pictures.push_back({name, draw()});
        }
    }
};

}  // namespace vision
