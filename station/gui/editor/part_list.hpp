#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "station/gui/context.hpp"
#include "station/parts/catalogue.hpp"

namespace station::gui {

struct ListedPart {
    CatalogueEntry entry;
    std::vector<db::SpecRevision> revisions;  ///< newest first
    std::size_t assumed = 0;
};

/// The parts, with the revisions of the chosen one.
class PartList {
public:
    /// `base` is the stored part that `start` is a draft of; a new part has none.
    using Edit = std::function<void(std::optional<CatalogueEntry> base, const specs::Part& start)>;
    /// For a part from a file or an earlier revision.
    using OpenContent = std::function<void(specs::Part)>;

    PartList(Context& context, Edit edit, OpenContent open_content);

    void load();
    void draw(Box box);
    void select(const std::string& number) { selected_ = number; }
    const ListedPart* find(std::string_view number) const;  ///< null when there is none

private:
    void import_part();
    void draw_list(const ListedPart* chosen);
    void draw_summary(const ListedPart& chosen);

    Context& context_;
    Edit edit_;
    OpenContent open_content_;
    std::vector<ListedPart> parts_;
    std::string selected_;
    std::string search_;
    std::string revision_search_;
};

/// Asks where, and writes the part as TOML.
void export_part(Context& context, const specs::Part& part);

}  // namespace station::gui
