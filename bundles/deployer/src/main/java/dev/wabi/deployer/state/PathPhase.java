package dev.wabi.deployer.state;

/** The states of a context path. docs/architecture.md draws them. */
public sealed interface PathPhase {
    PathPhase VACANT = new Vacant();

    /** Nobody holds the path. */
    record Vacant() implements PathPhase {}

    /** The holder does not run, and no other bundle may have the path meanwhile. */
    record Reserved(Contender holder) implements PathPhase {}

    /** @param before what holds until the switch, and again if the start fails: vacant, reserved or serving */
    record Starting(Contender next, PathPhase before) implements PathPhase {}

    /** The started version is being recorded and given the requests. This cannot be called off. */
    record Switching(Contender next, PathPhase before) implements PathPhase {}

    record Serving(Contender holder) implements PathPhase {}

    /** The holder finishes its requests and stops, with no version to take over. */
    record Stopping(Contender holder) implements PathPhase {}
}
