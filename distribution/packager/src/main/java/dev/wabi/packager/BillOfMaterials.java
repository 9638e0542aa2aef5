package dev.wabi.packager;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.cyclonedx.Version;
import org.cyclonedx.exception.GeneratorException;
import org.cyclonedx.exception.ParseException;
import org.cyclonedx.generators.BomGeneratorFactory;
import org.cyclonedx.model.Bom;
import org.cyclonedx.model.Component;
import org.cyclonedx.model.Dependency;
import org.cyclonedx.model.Hash;
import org.cyclonedx.model.LicenseChoice;
import org.cyclonedx.model.Metadata;
import org.cyclonedx.parsers.JsonParser;
import org.cyclonedx.util.BomUtils;

/** The libraries of an installation, for scanners. A jar of Wabi's depends on the libraries that it embeds. */
final class BillOfMaterials {
    private static final Version FORMAT = Version.VERSION_16;

    /** It warns of keywords in CycloneDX's own schema. */
    private static final Logger VALIDATOR_LOG = Logger.getLogger("com.networknt.schema");

    private BillOfMaterials() {}

    static String of(List<ShippedFile> files, Licences licences, String version) throws IOException {
        Component wabi = new Component();
        wabi.setType(Component.Type.APPLICATION);
        wabi.setBomRef("wabi");
        wabi.setGroup(Artifact.WABI);
        wabi.setName("wabi");
        wabi.setVersion(version);
        Metadata metadata = new Metadata();
        metadata.setComponent(wabi);

        Bom bom = new Bom();
        bom.setMetadata(metadata);
        Dependency whole = new Dependency(wabi.getBomRef());
        bom.addDependency(whole);
        Map<String, Component> components = new TreeMap<>();
        for (ShippedFile file : files) {
            String reference = file.artifact().packageUrl();
            components.put(reference, component(file.artifact(), licences));
            whole.addDependency(new Dependency(reference));
            Dependency parts = new Dependency(reference);
            for (Artifact library : file.embedded()) {
                components.put(library.packageUrl(), component(library, licences));
                parts.addDependency(new Dependency(library.packageUrl()));
            }
            if (!file.embedded().isEmpty()) {
                bom.addDependency(parts);
            }
        }
        bom.setComponents(new ArrayList<>(components.values()));
        return toValidJson(bom);
    }

    private static Component component(Artifact artifact, Licences licences) throws IOException {
        Component component = new Component();
        component.setType(Component.Type.LIBRARY);
        component.setBomRef(artifact.packageUrl());
        component.setPurl(artifact.packageUrl());
        component.setGroup(artifact.group());
        component.setName(artifact.id());
        component.setVersion(artifact.version());
        component.setHashes(
                BomUtils.calculateHashes(artifact.file().toFile(), FORMAT, List.of(Hash.Algorithm.SHA_256)));
        if (!artifact.isWabis()) {
            LicenseChoice choice = new LicenseChoice();
            licences.of(artifact).forEach(choice::addLicense);
            component.setLicenses(choice);
        }
        return component;
    }

    private static String toValidJson(Bom bom) throws IOException {
        VALIDATOR_LOG.setLevel(Level.SEVERE);
        try {
            String json = BomGeneratorFactory.createJson(FORMAT, bom).toJsonString();
            List<ParseException> faults = new JsonParser().validate(json.getBytes(UTF_8), FORMAT);
            if (!faults.isEmpty()) {
                throw new IOException("The bill of materials does not fit its schema: " + faults);
            }
            return json;
        } catch (GeneratorException e) {
            throw new IOException(e);
        }
    }
}
