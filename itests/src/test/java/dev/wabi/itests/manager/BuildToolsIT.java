package dev.wabi.itests.manager;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Browser;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** Tomcat's own clients, as a build runs them. */
class BuildToolsIT {
    private static final String CHEAP_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    private final Path project = Project.scratch();
    private final Manager manager = Manager.shared();
    private final Wabi wabi = manager.wabi();

    @AfterEach
    void undeploy() {
        manager.undeployAll();
    }

    @Test
    void theTasksOfCatalinaAnt() {
        String tasks = Stream.of("Deploy", "Undeploy", "Reload", "Stop", "Start", "List", "Sessions", "FindLeaks")
                .map(task -> "<taskdef name='%s' classname='org.apache.catalina.ant.%sTask'/>".formatted(task, task))
                .collect(Collectors.joining());
        String login = "url='%s' username='ci' password='%s'".formatted(wabi.url("/manager/text"), Manager.PASSWORD);
        Project.write(project.resolve("build.xml"), """
                <project>%1$s
                  <target name="deploy"><Deploy %2$s path="/shop" war="shop.war"/></target>
                  <target name="redeploy">
                    <Deploy %2$s path="/shop" war="shop.war" update="true"/>
                    <Reload %2$s path="/shop"/><Stop %2$s path="/shop"/><Start %2$s path="/shop"/>
                    <List %2$s/><Sessions %2$s path="/shop"/><FindLeaks %2$s/>
                  </target>
                  <target name="undeploy"><Undeploy %2$s path="/shop"/></target>
                </project>
                """.formatted(tasks, login).getBytes(UTF_8));
        String lib = "apache-tomcat-9.0.117/lib";
        succeed(List.of("tar", "xvzf", Artifacts.get("tomcat-9.0.117.tar.gz").toString()), lib, "catalina-ant.jar");
        String classPath = String.join(
                File.pathSeparator,
                Artifacts.get("ant-1.10.15.jar").toString(),
                Artifacts.get("ant-launcher-1.10.15.jar").toString(),
                lib + "/*");
        List<String> ant = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java", "-cp", classPath));
        ant.addAll(List.of(CHEAP_JVM.split(" ")));
        ant.add("org.apache.tools.ant.Main");

        deployRedeployAndUndeploy(ant, "deploy", "redeploy", "undeploy");

        Outcome again = run(ant, "undeploy");
        assertThat(again.status()).isOne();
        assertThat(again.output()).contains("FAIL - No context exists named [/shop]");
    }

    @Test
    void tomcat7MavenPlugin() {
        Assumptions.assumeTrue(Browser.onPath("mvn").isPresent(), "mvn is not on the PATH");
        Project.write(project.resolve("pom.xml"), """
                <project>
                  <modelVersion>4.0.0</modelVersion>
                  <groupId>org.example</groupId><artifactId>shop</artifactId><version>1</version>
                  <packaging>war</packaging>
                  <build><plugins><plugin>
                    <groupId>org.apache.tomcat.maven</groupId>
                    <artifactId>tomcat7-maven-plugin</artifactId>
                    <version>2.2</version>
                    <configuration>
                      <url>%s</url><username>ci</username><password>%s</password><warFile>shop.war</warFile>
                    </configuration>
                  </plugin></plugins></build>
                </project>
                """.formatted(wabi.url("/manager/text"), Manager.PASSWORD)
                .getBytes(UTF_8));

        // The goals without -only would first build the WAR.
        deployRedeployAndUndeploy(
                List.of("mvn", "-B"), "tomcat7:deploy-only", "tomcat7:redeploy-only", "tomcat7:undeploy");
    }

    private void deployRedeployAndUndeploy(List<String> tool, String deploy, String redeploy, String undeploy) {
        Visitor visitor = wabi.visitor();
        Manager.shop("one").writeTo(project.resolve("shop.war"));
        succeed(tool, deploy, "OK - Deployed application at context path [/shop]");
        assertThat(visitor.get("/shop/").ok()).isEqualTo("one");

        Manager.shop("two").writeTo(project.resolve("shop.war"));
        succeed(tool, redeploy, "OK - Deployed application at context path [/shop]");
        assertThat(visitor.get("/shop/").ok()).isEqualTo("two");

        succeed(tool, undeploy, "OK - Undeployed application at context path [/shop]");
        assertThat(visitor.get("/shop/").status()).isEqualTo(404);
    }

    private void succeed(List<String> tool, String goal, String answer) {
        Outcome outcome = run(tool, goal);
        assertThat(outcome.output()).contains(answer);
        assertThat(outcome.status()).as(outcome.output()).isZero();
    }

    private Outcome run(List<String> tool, String goal) {
        ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(tool)).directory(project.toFile());
        builder.command().add(goal);
        builder.environment().merge("MAVEN_OPTS", " " + CHEAP_JVM, String::concat);
        try (Child child = new Child(builder)) {
            return child.awaitExit();
        }
    }
}
