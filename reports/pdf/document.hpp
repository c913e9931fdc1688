#pragma once

#include <string>
#include <vector>

#include "reports/pdf/elements.hpp"

namespace reports::pdf {

/// Elements flowed onto A4 pages, each of which says what it belongs to.
class Document {
public:
    struct Identity {
        Text kind;       ///< "Lot report"
        Text reference;  ///< the lot, unit or part
        Text origin;     ///< who wrote it and when
        bool simulated = false;
    };

    explicit Document(Identity identity);

    void add(Element element, double space_above = 8);

    /// Stays on one page with whatever is added next.
    void add_leading(Element element, double space_above = 8);

    /// It may run over pages, and its head is repeated on each.
    void add(const Table& table, double space_above = 4);

    void add_bullets(const std::vector<Text>& lines);
    void add_heading(const Text& name, const Text& explanation = "");

    /// Whatever is added until the next heading is announced by this when it runs onto another page.
    void continue_with(Element reminder);

    /// At the foot of the page, which it ends.
    void add_at_foot(Element element);

    /// Above all else on the first page.
    void add_letterhead(Element element);

    /// The file's bytes. `missing` gets the characters that no font has.
    std::string render(Languages languages, std::vector<std::string>* missing = nullptr) const;

private:
    struct Block {
        Element element;
        double space_above = 0;
        bool leads = false;
        bool at_foot = false;
        Element reminder;  ///< drawn first when the block opens a page
    };
    struct Placed {
        const Element* element = nullptr;
        double y = 0;
    };
    using Page = std::vector<Placed>;

    std::vector<Page> paginate(Canvas& canvas) const;
    void draw_margins(Canvas& canvas, std::size_t page, std::size_t pages) const;

    Identity identity_;
    std::vector<Block> blocks_;
    Element reminder_;
};

}  // namespace reports::pdf
