package dev.wabi.itests.apps;

import static java.util.Objects.requireNonNullElse;

import java.security.Principal;
import javax.servlet.http.HttpSession;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.servlet.support.SpringBootServletInitializer;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A Spring Boot app without a web.xml, all of it behind the form login that Spring Security brings. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@RestController
public class BootShop extends SpringBootServletInitializer {
    @Value("${edition}")
    private String edition;

    @Override
    protected SpringApplicationBuilder configure(SpringApplicationBuilder builder) {
        return builder.sources(BootShop.class);
    }

    @GetMapping("/probe/count")
    public String count(HttpSession session) {
        int count = requireNonNullElse((Integer) session.getAttribute("count"), 0) + 1;
        session.setAttribute("count", count);
        return Integer.toString(count);
    }

    @GetMapping("/who")
    public String who(Principal user) {
        return user.getName() + " in edition " + edition;
    }
}
