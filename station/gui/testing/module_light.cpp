#include "station/gui/testing/module_light.hpp"

#include <chrono>

#include "drivers/bench.hpp"
#include "drivers/powered_module.hpp"

namespace station::gui {
namespace {

constexpr auto longest_lighting = std::chrono::minutes(1);

}  // namespace

void ModuleLight::switch_on(const specs::Part& part) {
    switch_off();
    rig_.prepare();
    off_ = {};
    rig_.worker.run(
        [&rig = rig_, part, off = off_.get_token()](db::Database&) {
            drivers::Bench& bench = rig.bench_with(part, 0);
            drivers::PoweredModule module(bench, part);
            module.display().show(specs::standard_pattern("checker", part.geometry).value());
            const drivers::Time end = bench.clock().now() + longest_lighting;
            while (!off.stop_requested() && !rig.stop_requested() && bench.clock().now() < end) {
                module.check();
                bench.clock().wait(std::chrono::milliseconds(30));
            }
        },
        [source = off_]() mutable { source.request_stop(); },
        [this, source = off_](const Text& message) mutable {
            source.request_stop();
            context_.dialogs.refuse(message);
        });
}

}  // namespace station::gui
