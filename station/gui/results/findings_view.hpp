#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "db/records/result.hpp"
#include "station/gui/results/gallery.hpp"
#include "station/gui/widgets/image_view.hpp"
#include "vision/glass_map.hpp"

namespace station {
struct TestReport;
}

namespace station::gui {

/// A result's picture with its findings marked, and the list of them. Choosing one magnifies it.
/// Make it on a worker, since that prepares the pictures.
class FindingsView {
public:
    FindingsView() = default;

    /// Of a test just made: every pattern at full size.
    FindingsView(const TestReport& report, const specs::Part& part);

    /// Of a stored result: its overview and crops.
    FindingsView(const db::Result& result, const specs::Part& part);

    /// Magnifies the first finding that the station could not decide.
    void show_doubt();

    void draw(Box box);

    /// The arrow keys go from finding to finding.
    void follow_keys();

private:
    struct Sheet {
        std::string name;
        Picture picture;
        std::optional<vision::GlassMap> map;
        bool annotated = false;  ///< marks and a scale are part of the picture
    };

    void take_findings(const db::Result& result, const specs::Part& part);
    void select(std::optional<std::size_t> finding);
    void draw_picture(const Box& box);
    void draw_marks(const Sheet& sheet, const Placement& placement) const;
    void draw_callout(const Box& box) const;
    void draw_list(const Box& box);
    std::optional<std::size_t> finding_at(ImVec2 screen, const Placement& placement) const;

    specs::Geometry geometry_;
    std::vector<db::GradedFinding> findings_;
    std::vector<std::size_t> order_;  ///< of the findings, the worst first
    std::vector<Sheet> sheets_;
    std::map<std::size_t, std::size_t> sheet_of_finding_;
    std::size_t home_sheet_ = 0;
    std::size_t sheet_ = 0;
    std::optional<std::size_t> selected_;
    ImageView view_;
    Gallery gallery_;
    bool gallery_shown_ = false;
    bool by_eye_ = false;
};

}  // namespace station::gui
