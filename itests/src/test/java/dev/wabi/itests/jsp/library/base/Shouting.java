package dev.wabi.itests.jsp.library.base;

import java.io.IOException;
import java.util.Locale;
import javax.servlet.jsp.tagext.SimpleTagSupport;

/** A supertype in a package that its bundle does not export. */
public abstract class Shouting extends SimpleTagSupport {
    private String text;

    public void setText(String text) {
        this.text = text;
    }

    @Override
    public void doTag() throws IOException {
        getJspContext().getOut().print(text.toUpperCase(Locale.ROOT));
    }
}
