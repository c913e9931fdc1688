#include "reports/pdf/elements.hpp"

#include <algorithm>
#include <numeric>

namespace reports::pdf {
namespace {

constexpr double cell_gap = 8;
constexpr double cell_padding = 3;

Element underlined(Element element, Pen pen) {
    return [element = std::move(element), pen](Canvas& canvas, Point corner, double width) {
        const double height = element(canvas, {corner.x, corner.y + cell_padding}, width) + 2 * cell_padding;
        canvas.line({{corner.x, corner.y + height}, {corner.x + width, corner.y + height}}, pen);
        return height;
    };
}

Element cells_under(const std::vector<Column>& all, const Row& row) {
    std::vector<Element> cells;
    std::vector<double> weights;
    for (std::size_t i = 0; i < all.size(); ++i) {
        cells.push_back(text(row.at(i).text, row[i].style.to(all[i].align)));
        weights.push_back(all[i].weight);
    }
    return columns(std::move(cells), std::move(weights), cell_gap);
}

}  // namespace

Element text(Text words, Style style) {
    return [words = std::move(words), style](Canvas& canvas, Point corner, double width) {
        return canvas.text(words, style, corner, width);
    };
}

Element bullet(Text words, Style style) {
    return [words = std::move(words), style](Canvas& canvas, Point corner, double width) {
        constexpr double indent = 9;
        canvas.disc({corner.x + 2, corner.y + 0.74 * style.size}, 1.1, faint);
        return canvas.text(words, style, {corner.x + indent, corner.y}, width - indent);
    };
}

Element stack(std::vector<Element> elements, double gap) {
    return [elements = std::move(elements), gap](Canvas& canvas, Point corner, double width) {
        double height = 0;
        for (const Element& element : elements) {
            height += element(canvas, {corner.x, corner.y + height}, width) + gap;
        }
        return std::max(0.0, height - gap);
    };
}

Element columns(std::vector<Element> elements, std::vector<double> weights, double gap) {
    weights.resize(std::max(elements.size(), weights.size()), 1);
    return [elements = std::move(elements), weights = std::move(weights), gap](Canvas& canvas, Point corner,
                                                                               double width) {
        const double room = width - gap * static_cast<double>(weights.size() - 1);
        const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
        double height = 0;
        for (std::size_t i = 0; i < elements.size(); ++i) {
            const double share = room * weights[i] / total;
            height = std::max(height, elements[i](canvas, corner, share));
            corner.x += share + gap;
        }
        return height;
    };
}

Element hanging(Element lead, double indent, Element element) {
    return [lead = std::move(lead), indent, element = std::move(element)](Canvas& canvas, Point corner, double width) {
        const double lead_height = lead(canvas, corner, indent);
        return std::max(lead_height, element(canvas, {corner.x + indent, corner.y}, width - indent));
    };
}

Element labelled(const Text& name, Element element) {
    return stack({text(name, label), std::move(element)}, 1.5);
}

Element facts(const std::vector<Fact>& all, std::size_t per_row) {
    std::vector<Element> rows;
    for (std::size_t first = 0; first < all.size(); first += per_row) {
        std::vector<Element> row;
        for (std::size_t i = first; i < std::min(all.size(), first + per_row); ++i) {
            const Fact& fact = all[i];
            row.push_back(labelled(
                fact.name, fact.value.empty() ? text(verbatim("–"), body.in(faint)) : text(fact.value, body.lines(5))));
        }
        rows.push_back(columns(std::move(row), std::vector<double>(per_row, 1), 12));
    }
    return stack(std::move(rows), 8);
}

Element figures(const std::vector<Fact>& all) {
    std::vector<Element> row;
    for (const Fact& fact : all) {
        const Element figure = stack({text(fact.value, Style{15, ink, true}), text(fact.name, aside.stacking())}, 0);
        row.emplace_back([figure](Canvas& canvas, Point corner, double width) {
            constexpr double indent = 8;
            const double height = figure(canvas, {corner.x + indent, corner.y}, width - indent);
            canvas.line({{corner.x, corner.y + 2}, {corner.x, corner.y + height}}, {hairline, 1});
            return height;
        });
    }
    return columns(std::move(row), {}, 6);
}

Element banner(Text word, Text sentence, Tone tone) {
    return [word = std::move(word), sentence = std::move(sentence), tone](Canvas& canvas, Point corner, double width) {
        constexpr double padding = 13;
        constexpr double stripe = 4;
        const Style large = Style{17, tone.strong, true}.in_capitals().stacking();
        const double indent = stripe + padding + canvas.width_of(word, large) + 1.5 * padding;
        const Element why = text(sentence, Style{9}.lines(14));
        const double why_height = canvas.height_of(why, width - indent - padding);
        const double word_height = canvas.height_of(text(word, large), width) - 0.06 * large.size;
        const double height = std::max(why_height, word_height) + 2 * padding;
        canvas.fill({corner.x, corner.y, width, height}, tone.pale);
        canvas.fill({corner.x, corner.y, stripe, height}, tone.strong);
        canvas.text_at(word, large, {corner.x + stripe + padding, corner.y + height / 2});
        why(canvas, {corner.x + indent, corner.y + (height - why_height) / 2}, width - indent - padding);
        return height;
    };
}

Element tick_box(Text words, bool ticked) {
    return [words = std::move(words), ticked](Canvas& canvas, Point corner, double width) {
        constexpr double indent = 14;
        const Box box{corner.x, corner.y + 1.6, 8.4, 8.4};
        canvas.outline(box, {ticked ? ink : faint, 0.7});
        if (ticked) {
            canvas.line({{box.x + 1.8, box.y + 4.4}, {box.x + 3.6, box.y + 6.4}, {box.x + 6.8, box.y + 1.9}},
                        {ink, 1.3});
        }
        return canvas.text(words, ticked ? body.strong() : body.in(muted), {corner.x + indent, corner.y},
                           width - indent);
    };
}

Element signatures(const std::vector<Text>& roles) {
    const Element line = [](Canvas& canvas, Point corner, double width) {
        constexpr double room = 28;
        const double y = corner.y + room;
        canvas.line({{corner.x, y}, {corner.x + width, y}}, {muted, 0.5});
        canvas.text(tr("Date"), tiny.to(Align::right), {corner.x, y + 2}, width);
        return room + 2 + canvas.text(tr("Name and signature"), tiny, {corner.x, y + 2}, width);
    };
    std::vector<Element> row;
    for (const Text& role : roles) {
        row.push_back(labelled(role, line));
    }
    return columns(std::move(row), {}, 20);
}

Element table_head(const std::vector<Column>& all) {
    Row names;
    for (const Column& column : all) {
        names.emplace_back(column.name, Style{7, muted, true}.stacking());
    }
    return underlined(cells_under(all, names), {faint, 0.6});
}

Element table_row(const std::vector<Column>& all, const Row& row) {
    return underlined(cells_under(all, row), {hairline, 0.4});
}

Element picture(std::span<const std::uint8_t> bytes, double most_height) {
    const auto size = jpeg_size(bytes);
    if (!size) {
        return text(tr("The stored picture is not a JPEG, and cannot be shown."), aside);
    }
    const double aspect = static_cast<double>(size->width) / size->height;
    return [bytes, aspect, most_height](Canvas& canvas, Point corner, double width) {
        const double height = std::min(most_height, width / aspect);
        const Box box{corner.x, corner.y, height * aspect, height};
        canvas.image(bytes, box);
        canvas.outline(box, {});
        return height;
    };
}

Element letterhead(Text name, std::span<const std::uint8_t> logo) {
    return [name = std::move(name), logo, size = image_size(logo)](Canvas& canvas, Point corner, double width) {
        constexpr double most_width = 130;
        constexpr double most_height = 28;
        double height = canvas.text(name, subheading.lines(2), corner, width - most_width - 12);
        if (size) {
            const double scale = std::min(most_width / size->width, most_height / size->height);
            canvas.image(logo, {corner.x + width - scale * size->width, corner.y - 8, scale * size->width,
                                scale * size->height});
            height = std::max(height, scale * size->height - 12);
        }
        return height;
    };
}

}  // namespace reports::pdf
