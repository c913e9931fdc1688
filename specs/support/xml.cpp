#include "specs/support/xml.hpp"

#include <glib.h>

#include <exception>

#include "specs/support/c_handle.hpp"
#include "specs/support/csv.hpp"
#include "specs/support/error.hpp"

namespace specs {
namespace {

constexpr int deepest_xml = 100;

struct XmlWalk {
    const XmlVisitor& visitor;
    std::string text;
    int depth = 0;
    std::exception_ptr thrown;
};

std::string_view without_prefix(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

/// An exception must not pass through C, so it is kept, and GLib is told to stop.
template <typename Step>
void step_of_walk(gpointer data, GError** error, Step step) {
    XmlWalk& walk = *static_cast<XmlWalk*>(data);
    try {
        step(walk);
    } catch (...) {
        walk.thrown = std::current_exception();
        g_set_error_literal(error, G_MARKUP_ERROR, G_MARKUP_ERROR_INVALID_CONTENT, "stopped");
    }
}

void on_open(GMarkupParseContext*, const gchar* element, const gchar** names, const gchar** values, gpointer data,
             GError** error) {
    step_of_walk(data, error, [&](XmlWalk& walk) {
        if (++walk.depth > deepest_xml) {
            throw Error(tr("Its XML is damaged."));
        }
        XmlVisitor::Attributes attributes;
        for (std::size_t i = 0; names[i] != nullptr; ++i) {
            attributes[without_prefix(names[i])] = values[i];
        }
        walk.text.clear();
        walk.visitor.open(without_prefix(element), std::move(attributes));
    });
}

void on_close(GMarkupParseContext*, const gchar* element, gpointer data, GError** error) {
    step_of_walk(data, error, [&](XmlWalk& walk) {
        --walk.depth;
        if (walk.visitor.close) {
            walk.visitor.close(without_prefix(element), walk.text);
        }
        walk.text.clear();
    });
}

void on_text(GMarkupParseContext*, const gchar* text, gsize size, gpointer data, GError** error) {
    step_of_walk(data, error, [&](XmlWalk& walk) { walk.text.append(text, size); });
}

}  // namespace

void walk_xml(std::string_view xml, const XmlVisitor& visitor) {
    xml.remove_prefix(xml.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
    static constexpr GMarkupParser parser{on_open, on_close, on_text};
    XmlWalk walk{visitor};
    const CHandle<GMarkupParseContext, g_markup_parse_context_free> context(
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &walk, nullptr));
    const bool is_whole = !xml.empty() &&
                          g_markup_parse_context_parse(context.get(), xml.data(), std::ssize(xml), nullptr) != FALSE &&
                          g_markup_parse_context_end_parse(context.get(), nullptr) != FALSE;
    if (walk.thrown) {
        std::rethrow_exception(walk.thrown);
    }
    if (!is_whole) {
        throw Error(tr("Its XML is damaged."));
    }
}

}  // namespace specs
