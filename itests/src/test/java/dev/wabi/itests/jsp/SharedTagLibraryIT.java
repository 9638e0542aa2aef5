package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.jsp.library.Words;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Wabi;
import org.junit.jupiter.api.Test;

class SharedTagLibraryIT {
    @Test
    void aLibraryInTheBasesLibServesAWarAndCanBeUpgraded() {
        Archive library = Words.addTo(Archive.jar(), "");
        String page = Words.DIRECTIVE + "<w:box><w:shout text=\"${w:twice('a')}\"/></w:box>${starts}";
        try (Wabi wabi = Wabi.launch()
                .file("lib/words.jar", library.bytes())
                .deploy("shop.war", Archive.war().file("index.jsp", page))
                .start()) {
            assertThat(wabi.get("/shop/").ok()).isEqualTo("[AA]+");

            wabi.stop();
            library.file("META-INF/tags/box.tag", "(<jsp:doBody/>)")
                    .writeTo(wabi.base().resolve("lib/words.jar"));
            wabi.start();

            assertThat(wabi.get("/shop/").ok()).isEqualTo("(AA)+");
        }
    }
}
